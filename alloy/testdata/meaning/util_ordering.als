open util/ordering[Step]
open util/ordering[Int] as numbers
open util/natural as nat
open util/boolean
sig Step {}
enum Size { Small, Medium, Large }

check chain { (Step <: first).^next + (Step <: first) = Step and one Step - Step.next } for 3 but 2 Int
check comparisons { all a, b: Step | (lt[a, b] iff b in a.^next) and (gte[a, b] iff not lt[a, b]) } for 3 but 2 Int
check extremes { all a, b: Step | max[a + b] = larger[a, b] and min[a + b] = smaller[a, b] } for 3 but 2 Int
check enumOrder { Small.next = Medium and prevs[Large] = Small + Medium } for 3 but 2 Int
run orderOnIntegers { numbers/first = 1 } for 3 but 2 Int
check naturals { nat/add[One, One] = nat/inc[One] and no nat/sub[Zero, One] and nat/mul[Zero, One] = Zero } for 3 but 3 Int
check booleans {
  all a, b: Bool | (isTrue[And[a, b]] iff a + b = True) and (isTrue[Xor[a, b]] iff a != b) and Nor[a, b] = Not[Or[a, b]]
} for 3 but 2 Int
