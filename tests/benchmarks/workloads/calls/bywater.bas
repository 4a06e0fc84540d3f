10 input size
20 for i = 1 to size
30   let n = 18
40   gosub 100
50   let total = total mod 10007
60 next i
70 print total
80 end
90 rem Adds fib(n) to total, and leaves n as it was.
100 if n < 2 then 170
110 let n = n - 1
120 gosub 100
130 let n = n - 1
140 gosub 100
150 let n = n + 2
160 return
170 let total = total + n
180 return
