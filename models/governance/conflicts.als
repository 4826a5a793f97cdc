-- Policies that contradict each other, in any enterprise (Hassan and Logrippo 5.2).
module conflicts

open enterprise

-- No role is both permitted and denied one process.
-- @story {r} is both permitted and denied {p}.
pred noDirectConflict {
  all r: Role, p: Process | r -> p not in Policy.permitted & Policy.denied
}

-- No role inherits a permission for a process that it is denied.
-- @story {r} is denied {p}, and inherits a permission for it.
pred noInheritedConflict {
  all r: Role, p: denies[r] | p not in permits[r]
}

-- The first fix: each process has at most one policy.
pred onePolicyForEachProcess { all p: Process | lone attachedTo.p }

-- The second fix: a denial also goes to the junior roles and to the enclosing processes, and
-- nothing is permitted inside a denied process.
pred denialsFollowTheHierarchies {
  all r: Role, p: r.(Policy.denied) {
    withJuniors[r] -> p.*parent in Policy.denied
    no r.(Policy.permitted) & p.^~parent
  }
}

-- Flaw: the paper's constraint looks at one policy at a time (Hassan and Logrippo 5.2).
check NoDirectConflict { noDirectConflict } for 2 expect 1

-- Flaw: policies that agree on each process can still clash by inheritance (Hassan and Logrippo 1.1, 5.2).
check NoInheritedConflict { onePolicyForEachProcess implies noInheritedConflict } for 2 expect 1

-- With one policy for each process, there is no direct conflict (Hassan and Logrippo 5.2).
check NoDirectConflict_Fixed { onePolicyForEachProcess implies noDirectConflict } for 4 expect 0

-- With denials that follow both hierarchies, there is no inherited one (Hassan and Logrippo 5.2).
check NoInheritedConflict_Fixed {
  (onePolicyForEachProcess and denialsFollowTheHierarchies) implies noInheritedConflict
} for 4 expect 0

-- The fixes leave room for a role that is permitted one process and denied another.
run CanPermitAndDeny {
  onePolicyForEachProcess and denialsFollowTheHierarchies
  some r: Role | some permits[r] and some denies[r] and some senior.r
} for 4 expect 1
