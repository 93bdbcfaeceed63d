{ p: is this number prime? }
[n: 2d: [n;d;/d;*n;=~][d;1+d:]# d;n;=]p:
2[$30>~][$p;![$." "]?1+]#%
10,
