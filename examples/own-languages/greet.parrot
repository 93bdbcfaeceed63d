ask name Who is there?
pick snack cracker biscuit peanut
say {name} wants a {snack}!
