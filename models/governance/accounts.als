-- The paper's own experiment: P2 among three processes, at its scope (Hassan and Logrippo 6.1, 7.2.1).
module accounts

open enterprise
open separation

one sig CreateAccount, DeleteAccount extends Process {}
one sig Manager, Director extends Role {}

fact { Manager.senior = Director }

-- Flaw: nothing stops the policies of two processes from permitting one role (Hassan and Logrippo 6.1).
check SeparateConcerns {
  (no parent and Role = Manager + Director) implies separated[CreateAccount, DeleteAccount]
} for exactly 3 Process, 3 Policy, 6 Step, 4 Role, 4 Person expect 1

-- The check that took the paper 39 seconds (Hassan and Logrippo 7.2.1).
check SeparateConcerns_Fixed {
  separationPolicy[CreateAccount, DeleteAccount] implies separated[CreateAccount, DeleteAccount]
} for exactly 3 Process, 3 Policy, 6 Step, 4 Role, 4 Person expect 0

-- Accounts can still be created and deleted.
run CanCreateAndDelete {
  separationPolicy[CreateAccount, DeleteAccount] and staffed[CreateAccount, DeleteAccount]
} for exactly 3 Process, 3 Policy, 6 Step, 4 Role, 4 Person expect 1
