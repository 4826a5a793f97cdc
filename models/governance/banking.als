-- The credit card processes of a bank, and its policies P1 and P2 (Hassan and Logrippo 3.1, 3.2).
module banking

open enterprise
open separation

one sig CreditCardApp, ReceiveCardApplication, CallCreditCheck, IssueCard, CreateAccount,
  CreateCard, MailCard, DeleteAccount, WithdrawApplication extends Process {}
one sig LeaveTraceInSystem, RemoveAccount, NotifyClient extends Step {}

-- Lines 7 to 10 of the paper (Hassan and Logrippo 3.1).
fact processHierarchy {
  parent = (ReceiveCardApplication + CallCreditCheck + IssueCard + CreateAccount) -> CreditCardApp
    + (CreateCard + MailCard) -> CreateAccount
    + DeleteAccount -> WithdrawApplication
  composedOf = (CreateAccount + DeleteAccount) -> LeaveTraceInSystem
    + DeleteAccount -> RemoveAccount
    + WithdrawApplication -> NotifyClient
}

-- No employee has access to both a customer's address and their card details.
-- @story {p} sees the card details in CreateCard and the address in MailCard.
pred P1 { all p: Person | CreateCard + MailCard not in access[p] }

-- No employee can both create and delete accounts.
-- @story {p} has access to both CreateAccount and DeleteAccount.
pred P2 { separated[CreateAccount, DeleteAccount] }

-- No single permission names a process that P1 or P2 restricts, so each looks harmless.
pred onlyWholeProcessesArePermitted {
  Role.(Policy.permitted) in CreditCardApp + WithdrawApplication
}

-- Flaw: a permission for a process covers all of its parts (Hassan and Logrippo 3.2).
check AddressAndCardAreSeparated { onlyWholeProcessesArePermitted implies P1 } for 4 but 1 Role expect 1

-- Flaw: two harmless permissions add up to a forbidden pair (Hassan and Logrippo 3.2, 6.1).
check CreateAndDeleteAreSeparated { onlyWholeProcessesArePermitted implies P2 } for 4 but 1 Role expect 1

-- The separation policy restores P1 (Hassan and Logrippo 6.1).
check AddressAndCardAreSeparated_Fixed { separationPolicy[CreateCard, MailCard] implies P1 } for 4 expect 0

-- The separation policy restores P2 (Hassan and Logrippo 6.1).
check CreateAndDeleteAreSeparated_Fixed {
  separationPolicy[CreateAccount, DeleteAccount] implies P2
} for 4 expect 0

-- Under both separation policies, every process still has someone to do it.
run CanStaffEveryProcess {
  separationPolicy[CreateCard, MailCard] and separationPolicy[CreateAccount, DeleteAccount]
  Process in Person.assignedTo
} for 3 but 6 Policy expect 1
