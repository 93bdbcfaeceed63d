HAI 1.3
BTW A BUKKIT with numbers for slot names is an array.
I HAS A prime ITZ A BUKKIT
IM IN YR filling UPPIN YR n TIL BOTH SAEM n AN 30
  prime HAS A SRS n ITZ DIFFRINT n AN SMALLR OF n AN 1
IM OUTTA YR filling

IM IN YR sifting UPPIN YR n TIL BOTH SAEM n AN 30
  prime'Z SRS n, O RLY?
    YA RLY
      VISIBLE n " "!
      IM IN YR striking UPPIN YR k TIL BOTH SAEM k AN QUOSHUNT OF 29 AN n
        prime'Z SRS PRODUKT OF n AN SUM OF k AN 1 R FAIL
      IM OUTTA YR striking
  OIC
IM OUTTA YR sifting
VISIBLE "IZ PRIME"
KTHXBYE
