var sig Account {}
pred step[a, a': Account] { a != a' } -- ERROR "a prime means the next state"
