package cdcl

// The settings that come from measurement on circuits of relational logic. None affects an answer.
const (
	// Round r of simplification, from 0, waits for (firstRound + laterRounds*r*r) search ticks
	// for each clause.
	firstRound  int64 = 10
	laterRounds int64 = 100

	eliminationPasses int   = 3
	maxOccurrences    int32 = 40 // of either literal of a variable to eliminate
	maxResolvent      int   = 12 // in literals
	maxGrowth         int64 = 8  // the clauses that eliminating a variable may add, in late rounds

	probeShare     int64 = 2 // in percent of the search ticks
	vivifyShare    int64 = 25
	vivifyInterval int64 = 2000 // in conflicts, like all intervals
	vivifyGlue     int   = 3

	reduceInterval int64 = 500
	reduceShare    int   = 50 // in percent of the unused clauses
	coreGlue       int   = 1  // the highest glue of each tier
	middleGlue     int   = 6

	firstTurn       int64   = 1000
	stableShare     int64   = 50 // in percent of a focused turn
	lubyUnit        int64   = 128
	firstTarget     int64   = 15000
	rephaseInterval int64   = 1000
	restartMargin   float64 = 1.1 // by which recent glue must exceed the usual
	scoreDecay      float32 = 0.9
)
