ask name Who is there?
pick mood glad hungry sleepy
say Hello, {name}! Polly is {mood}.
ask more Is anyone else there?
if more yes again
say Goodbye, {name}!
