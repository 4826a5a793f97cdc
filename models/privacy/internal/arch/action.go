package arch

import (
	"strings"

	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/term"
)

// form is one way to write an action. Its usage gives its name and its arguments.
type form struct {
	verb  Verb
	usage string
}

var forms = [...]form{
	{Own, "OWN(entity,data)"},
	{Receive, "RECEIVE(entity,data)"},
	{Receive, "RECEIVEAT(entity,data,Time(t))"},
	{Create, "CREATE(entity,data)"},
	{Create, "CREATEAT(entity,data,Time(t))"},
	{Calculate, "CALCULATE(entity,data)"},
	{Calculate, "CALCULATEAT(entity,data,Time(t))"},
	{Calculate, "CALCULATEFROM(entity,data,source)"},
	{Calculate, "CALCULATEFROMAT(entity,data,source,Time(t))"},
	{Store, "STORE(place,data)"},
	{Store, "STOREAT(place,data,Time(t))"},
	{Delete, "DELETE(place,data)"},
	{Delete, "DELETE(place,data,Time(t))"},
	{Delete, "DELETEWITHIN(place,data,Time(delay))"},
}

func (f form) name() string { return f.usage[:strings.IndexByte(f.usage, '(')] }

// VerbOf returns the verb of an action's name, such as Create for "createat".
func VerbOf(name string) (Verb, bool) {
	for _, f := range forms {
		if strings.EqualFold(f.name(), name) {
			return f.verb, true
		}
	}
	return "", false
}

// formOf finds the form with the name and the number of arguments of call.
func formOf(call *term.Term) (form, *term.Error) {
	var err *term.Error
	for _, f := range forms {
		if strings.EqualFold(f.name(), call.Name) {
			if len(call.Args) == term.Arity(f.usage) {
				return f, nil
			}
			err = call.WrongArity(f.usage)
		}
	}
	if err != nil {
		return form{}, err
	}

	names := []string{"BEFORE"}
	for _, f := range forms {
		names = append(names, f.name())
	}
	name := term.Brief(strings.ToUpper(call.Name))
	return form{}, call.Errorf("unknown action %s", name).WithHint(source.DidYouMean(name, names))
}

// parseAction reads a call that was parsed from text.
func parseAction(call *term.Term, text string) (*Action, *term.Error) {
	f, err := formOf(call)
	if err != nil {
		return nil, err
	}

	entity := call.Args[0]
	if entity.Kind != term.Simple {
		return nil, entity.Errorf("expected an entity, found %s", term.Brief(entity.Text)).WithHint("write " + f.usage)
	}
	action := &Action{Verb: f.verb, Entity: entity.Name, Data: call.Args[1]}
	if err := action.Data.CheckData(); err != nil {
		return nil, err
	}

	if strings.Contains(f.usage, "source") {
		action.Source = call.Args[2]
		if err := action.Source.CheckData(); err != nil {
			return nil, err
		}
	}
	if !strings.Contains(f.usage, "Time") {
		return action, nil
	}

	time := call.Args[len(call.Args)-1]
	if time.Kind != term.Time || time.Args[0].Kind != term.Simple {
		return nil, time.Errorf("expected a time, found %s", term.Brief(time.Text)).WithHint("write " + f.usage)
	}
	if !strings.Contains(f.usage, "delay") {
		action.Time = time.Args[0].Name
		return action, nil
	}

	// A term's name is in lower case, and a delay must know of a capital M.
	written, _, _ := strings.Cut(text[time.Args[0].Offset:], ")")
	delay, err := term.ParseDelay(written)
	if err != nil {
		err.Offset = time.Args[0].Offset
		return nil, err
	}
	action.Delay = &delay
	return action, nil
}
