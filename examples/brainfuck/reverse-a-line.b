Send a line and it comes back reversed
>+[-                      while the flag is set
  >>,[                    read a byte and unless the input has ended
    ----------[           or it is a line break
      ++++++++++[<<+>>-]  keep it where the flag was
      <+>                 and set a new flag after it
    ]
  ]<
]
<<[.<]                    print from the last byte to the first
++++++++++.
