-- Separation of concerns between two processes (Hassan and Logrippo 3.2, 5.3).
module separation

open enterprise

-- Nobody has access to both of two processes.
-- @story {p} has access to both {first} and {second}.
pred separated[first, second: Process] {
  all p: Person | first + second not in access[p]
}

-- The separation policy: every role is denied at least one of the two (Hassan and Logrippo 6.1).
pred separationPolicy[first, second: Process] {
  all r: Role | some r.(Policy.denied) & (first + second)
}

-- Each of two processes has someone to do it.
pred staffed[first, second: Process] { first + second in Person.assignedTo }
