# Counts the primes among the first n numbers, by trying every divisor.
~:limit;
0:x limit{x,{)x\%!},,2=+x):x;}*
