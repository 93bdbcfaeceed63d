# A prime has just two divisors.
;30,{:x,{)x\%!},,2=},p
