; # Drop the input.
15,{
  ):i
  i 3%!"Fizz"*
  i 5%!"Buzz"*+
  \or
}%n*
