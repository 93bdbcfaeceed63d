+++++++++++++[>+++++>++<<-]   cell 1 is the letter A and cell 2 is 26
>>[<.+>-]                     print it and move on to the next letter
++++++++++.                   a line break
