++++++[>+++++++<-]            cell 1 is a star
>>++++++++++                  cell 2 is a line break
>+++++[                       five rows
  >+[<<<.>>>>+<-]             one star more than the row before
  >[<+>-]<<<.>-
]
