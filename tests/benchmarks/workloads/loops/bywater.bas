10 input size
20 for i = 0 to size - 1
30   for j = 0 to 999
40     if total > 5000 then 70
50     let total = (total * 3 + i + j) mod 10007
60     goto 80
70     let total = int(total / 2) + j
80   next j
90 next i
100 print total
