# Give it some numbers: 1 2 3
[~]{.*}%0\{+}/
