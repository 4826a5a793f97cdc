let forever[x] = forever[x] + forever[x] -- ERROR "cannot call itself"
fact { some forever[Int] }
