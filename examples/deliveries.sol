Route #1: 11 1 15 37 33 39 34
Route #2: 9 35 31 36 2
Route #3: 18 40 4 12 8 28
Route #4: 6 38 24 32 23
Route #5: 30 10 20 26
Route #6: 19 17 3 13 21 14
Route #7: 5 22 25 7 16 29 27
Cost 879
Bound 879
Status optimal
