"Say something.
"
{ up to the line break, turn a-z into A-Z }
[^$10>][$96>1ø123\>&[32-]?,]#%
"!
"
