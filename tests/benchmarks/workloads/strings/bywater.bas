10 input size
20 for i = 0 to size - 1
30   let row$ = ""
40   for j = 0 to 199
50     let row$ = row$ + mid$(str$(i + j), 2) + ","
60   next j
70   let total = (total + len(row$)) mod 10007
80 next i
90 print row$ + mid$(str$(total), 2)
