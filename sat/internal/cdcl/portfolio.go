package cdcl

type team struct{}

func (s *Solver) share([]lit, int) {}
func (s *Solver) dismissHelpers()  {}
func (s *Solver) beginTeamwork()   {}
func (s *Solver) pauseHelpers()    {}
func (s *Solver) pollTeam() Result { return Unknown }
