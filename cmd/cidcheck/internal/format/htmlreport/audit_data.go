package htmlreport

import (
	"cmp"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// auditData is every finding of an audit, in the form that audit_data.js reads.
//
// A large audit has hundreds of thousands, so each name and sentence stands once and is referred to by its number,
// and like numbers stand together in columns, which compress well.
type auditData struct {
	Users       []string     `json:"users"` // in order of name
	Roles       dictionary   `json:"roles"`
	Texts       dictionary   `json:"texts"`
	Entries     []*entryData `json:"entries"`
	Assignments assignments  `json:"assignments"`
	Tables      [][][]string `json:"tables"`

	assigned map[holding]report.Ground
}

// holding is a user with the number of a role.
type holding struct {
	user string
	role int
}

// entryData is the findings of one entry. The columns from Users to Grounds have a value for each offender.
type entryData struct {
	Title    string `json:"title"`
	Level    string `json:"level"`
	About    string `json:"about"`
	Together bool   `json:"together"`
	Alone    []int  `json:"alone,omitempty"` // the roles that break the rule on their own

	Users   []int `json:"users,omitempty"` // each as the difference from the one before
	States  []int `json:"states,omitempty"`
	Through []int `json:"through,omitempty"`
	Waivers []int `json:"waivers,omitempty"`
	Same    []int `json:"same,omitempty"`
	Grounds []int `json:"grounds,omitempty"` // how many of Taken are the offender's

	Taken []int      `json:"taken,omitempty"` // numbers in Paths
	Paths []pathData `json:"paths,omitempty"`

	names []string // of the offenders, until all users have their numbers
}

// The states of a finding.
const (
	stateToday = iota
	stateWaived
	stateAfter
)

type pathData struct {
	Duty   int    `json:"duty"`
	Text   string `json:"text"`
	Roles  []int  `json:"roles"`
	Direct bool   `json:"direct,omitempty"`
	File   int    `json:"file"`
	Line   int    `json:"line"`
}

// assignments has the account and the row by which a user has a role. They are the same in all of the user's
// findings. Users and Lines hold differences, as exports tend to be in order of name.
type assignments struct {
	Users    []int `json:"users,omitempty"`
	Roles    []int `json:"roles,omitempty"`
	Accounts []int `json:"accounts,omitempty"`
	Files    []int `json:"files,omitempty"`
	Lines    []int `json:"lines,omitempty"`
}

// dictionary numbers texts. The empty text has the number 0.
type dictionary struct {
	texts   []string
	numbers map[string]int
}

func newDictionary() dictionary { return dictionary{[]string{""}, map[string]int{"": 0}} }

func (d *dictionary) number(text string) int {
	number, known := d.numbers[text]
	if !known {
		number = len(d.texts)
		d.numbers[text] = number
		d.texts = append(d.texts, source.OneLine(text))
	}
	return number
}

func (d *dictionary) numberAll(texts []string) (numbers []int) {
	for _, text := range texts {
		numbers = append(numbers, d.number(text))
	}
	return numbers
}

// MarshalJSON writes the texts in the order of their numbers.
func (d *dictionary) MarshalJSON() ([]byte, error) { return json.Marshal(d.texts) }

func newAuditData() *auditData {
	return &auditData{
		Users: []string{}, Roles: newDictionary(), Texts: newDictionary(), Entries: []*entryData{},
		assigned: map[holding]report.Ground{},
	}
}

// addEntry adds an entry's findings, and gives its number.
func (d *auditData) addEntry(entry *report.Entry) int {
	e := &entryData{
		Title: source.OneLine(entry.Title), Level: source.OneLine(entry.Level()), About: source.OneLine(entry.About),
	}
	d.Entries = append(d.Entries, e)
	b := entry.Audit
	if b == nil {
		return len(d.Entries) - 1
	}

	e.Together, e.Alone = b.Together, d.Roles.numberAll(b.Roles)
	paths := map[*report.Path]int{}
	for i := range b.Today {
		state := stateToday
		if b.Today[i].Waived {
			state = stateWaived
		}
		d.addOffender(e, &b.Today[i], state, paths)
	}
	for i := range b.After {
		d.addOffender(e, &b.After[i], stateAfter, paths)
	}
	return len(d.Entries) - 1
}

// addOffender adds a value to each column. paths has the numbers of those in e.Paths.
func (d *auditData) addOffender(e *entryData, offender *report.Offender, state int, paths map[*report.Path]int) {
	e.names = append(e.names, offender.User)
	e.States = append(e.States, state)
	e.Through = append(e.Through, d.Roles.number(offender.Through))
	e.Waivers = append(e.Waivers, d.Texts.number(offender.Waiver))
	e.Same = append(e.Same, d.Texts.number(offender.Same))
	e.Grounds = append(e.Grounds, len(offender.Grounds))

	for _, ground := range offender.Grounds {
		number, known := paths[ground.Path]
		if !known {
			number = len(e.Paths)
			paths[ground.Path] = number
			e.Paths = append(e.Paths, pathData{
				Duty: d.Texts.number(ground.Duty), Text: source.OneLine(ground.Text),
				Roles: d.Roles.numberAll(ground.Roles), Direct: ground.Direct,
				File: d.Texts.number(ground.Granted.File), Line: ground.Granted.Line,
			})
		}
		e.Taken = append(e.Taken, number)
		d.addAssignment(holding{offender.User, e.Paths[number].Roles[0]}, ground)
	}
}

func (d *auditData) addAssignment(h holding, ground report.Ground) {
	if d.lacksRows() {
		ground.Assigned = report.Location{}
	}
	if ground.Account == "" && ground.Assigned.File == "" {
		return
	}
	if _, known := d.assigned[h]; !known {
		d.assigned[h] = ground
	}
}

// mostAssignments is the most assignments whose rows the data names. Rows hardly compress, and more of them would
// take more room than the findings.
const mostAssignments = 200_000

// lacksRows reports whether the rows of assignments are left out from here on. The page must then say so.
func (d *auditData) lacksRows() bool { return len(d.assigned) >= mostAssignments }

// addTable adds a table's rows, and gives its number.
func (d *auditData) addTable(table report.Table) int {
	rows := make([][]string, len(table.Rows))
	for i, cells := range table.Rows {
		rows[i] = make([]string, len(cells))
		for j, cell := range cells {
			rows[i][j] = source.OneLine(cell)
		}
	}
	d.Tables = append(d.Tables, rows)
	return len(d.Tables) - 1
}

// numberUsers fills in all that refers to a user.
func (d *auditData) numberUsers() {
	numbers := map[string]int{}
	for _, e := range d.Entries {
		for _, name := range e.names {
			numbers[name] = 0
		}
	}
	for i, name := range slices.Sorted(maps.Keys(numbers)) {
		numbers[name] = i
		d.Users = append(d.Users, source.OneLine(name))
	}

	for _, e := range d.Entries {
		for _, name := range e.names {
			e.Users = append(e.Users, numbers[name])
		}
		toDifferences(e.Users)
	}
	d.listAssignments(numbers)
}

func (d *auditData) listAssignments(users map[string]int) {
	type assignment struct {
		user, role int
		report.Ground
	}
	all := make([]assignment, 0, len(d.assigned))
	for h, ground := range d.assigned {
		all = append(all, assignment{users[h.user], h.role, ground})
	}
	slices.SortFunc(all, func(x, y assignment) int {
		return cmp.Or(x.user-y.user, x.Assigned.Line-y.Assigned.Line, x.role-y.role)
	})

	a := &d.Assignments
	for _, one := range all {
		a.Users = append(a.Users, one.user)
		a.Roles = append(a.Roles, one.role)
		a.Accounts = append(a.Accounts, d.Texts.number(one.Account))
		a.Files = append(a.Files, d.Texts.number(one.Assigned.File))
		a.Lines = append(a.Lines, one.Assigned.Line)
	}
	toDifferences(a.Users)
	toDifferences(a.Lines)
}

func toDifferences(numbers []int) {
	for i := len(numbers) - 1; i > 0; i-- {
		numbers[i] -= numbers[i-1]
	}
}

// encode gives the data as JSON, compressed and in base64. In that form no name can end the element that holds it.
func (d *auditData) encode() (string, error) {
	d.numberUsers()

	var text strings.Builder
	encoder := base64.NewEncoder(base64.StdEncoding, &text)
	compressor := gzip.NewWriter(encoder)
	if err := report.WriteJSON(compressor, d); err != nil {
		return "", err
	}
	if err := compressor.Close(); err != nil {
		return "", err
	}
	err := encoder.Close()
	return text.String(), err
}
