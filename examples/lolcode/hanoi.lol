HAI 1.3
BTW Moves a pile of boxes, never putting a big one on a small one.
HOW IZ I move YR n AN YR from AN YR to AN YR spare
  NOT n, O RLY?
    YA RLY, GTFO
  OIC
  I IZ move YR DIFF OF n AN 1 AN YR from AN YR spare AN YR to MKAY
  VISIBLE "BOX " n " TO TEH " to
  I IZ move YR DIFF OF n AN 1 AN YR spare AN YR to AN YR from MKAY
IF U SAY SO

I IZ move YR 3 AN YR "SOFA" AN YR "BED" AN YR "RUG" MKAY
KTHXBYE
