/*
 * The specification with its seven flaws repaired: all nine requirements hold,
 * and every operation and scenario is still possible. The repairs are the lines
 * of operations.als that mention `repaired`.
 */
module repaired

open state
open access
open requirements
open examples
open variants
open operations[Repaired]
open scenarios[Repaired]

/* The nine requirements, in the order of the paper's table */

check StoredDataIsClassified for 4 expect 0
check ClearDataStaysInSwitzerland for 4 expect 0
check DataHasAnOwner for 4 expect 0
check AccessNeedsARole for 4 expect 0
check ExternalUsersAreSupervised for 4 expect 0
check InventoryIsComplete for 4 expect 0
check ClearDataIsNotShownAbroad for 4 expect 0
check BulkAccessIsLogged for 4 expect 0
check BulkUsersAreListed for 4 expect 0

/* What they rest on */

check StaffChangesAreDeliberate for 4 expect 0
check NoCidLabelAbroad for 4 expect 0
check InvariantsAreKept for 4 expect 0

/* The four scenarios */

run Scenario1_1 for 2 but 21 steps expect 1
run Scenario1_2 for 2 but 15 steps expect 1
run Scenario2_1 for 2 but 15 steps expect 1
run Scenario2_2 for 2 but 15 steps expect 1

/* Every operation can happen */

run CanAssignDataOwner for 2 expect 1
run CanClassifyDataCategory for 2 expect 1
run CanImplementDataClassification for 2 expect 1
run CanRecycleData for 2 expect 1
run CanAddNodeData for 2 expect 1
run CanAddRole for 2 expect 1
run CanAddUser for 2 expect 1
run CanAddInternalUser for 2 expect 1
run CanAddExternalUser for 2 expect 1
run CanAddUserAccessRight for 2 expect 1
run CanRemoveUserAccessRight for 2 expect 1
run CanAccessNode for 2 expect 1
run CanAccessBulk for 2 expect 1
run CanListBulkCIDAccessUsers for 2 expect 1
