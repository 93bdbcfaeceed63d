HAI 1.3
BTW Counts the primes under the number that it reads, by trial division.
HOW IZ I prime YR n
  IM IN YR trying UPPIN YR k
    I HAS A d ITZ SUM OF k AN 2
    DIFFRINT n AN BIGGR OF n AN PRODUKT OF d AN d, O RLY?
      YA RLY, FOUND YR 1
      MEBBE NOT MOD OF n AN d, FOUND YR 0
    OIC
  IM OUTTA YR trying
IF U SAY SO

I HAS A limit, GIMMEH limit, limit IS NOW A NUMBR
I HAS A count ITZ 0
IM IN YR counting UPPIN YR i TIL BOTH SAEM SUM OF i AN 2 AN limit
  count R SUM OF count AN I IZ prime YR SUM OF i AN 2 MKAY
IM OUTTA YR counting
VISIBLE count
KTHXBYE
