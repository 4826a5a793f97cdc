package load

import (
	"errors"
	"os"
	"slices"

	"cidcheck/internal/source"
	"cidcheck/internal/yamlfile"
	"cidcheck/models/governance/internal/export"
	"cidcheck/models/governance/internal/imports"
	"cidcheck/models/governance/internal/org"
)

// importEntry is one entry under import.
type importEntry struct {
	format  export.Format
	options yamlfile.Fields
}

func importsOf(node *yamlfile.Node) (entries []importEntry) {
	var formats []string
	for _, format := range imports.Formats {
		formats = append(formats, format.Name)
	}

	for _, entry := range oneOrMore(node) {
		keys := entry.Entries()
		at := slices.IndexFunc(keys, func(e yamlfile.Entry) bool { return e.Key.Text() == "format" })
		if at < 0 {
			entry.Errorf(`the key "format" is missing`).Code = source.Missing
			continue
		}
		if i := slices.Index(formats, keys[at].Value.OneOf(formats...)); i >= 0 {
			options := entry.Fields(append([]string{"format", "path"}, imports.Formats[i].Keys...)...)
			text(options.Require("path"))
			entries = append(entries, importEntry{imports.Formats[i], options})
		}
	}
	return entries
}

// oneOrMore reads a list, for which its only entry may stand.
func oneOrMore(node *yamlfile.Node) []*yamlfile.Node {
	if node.Kind() == yamlfile.Mapping {
		return []*yamlfile.Node{node}
	}
	return node.List()
}

func (d *draft) readImport(entry importEntry) {
	node := entry.options.Get("path")
	path := node.Path()
	if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
		d.refuseMissingFile(node, path)
		return
	}

	e, err := entry.format.Read(export.Request{Path: path, Day: d.day, Options: entry.options})
	if err != nil {
		d.refuseFile(node, err)
		return
	}
	if len(e.Accounts)+len(e.Roles)+len(e.Assigned)+len(e.Grants) == 0 {
		d.refuse(at(node), emptyTable, "export it again, or take it out of the policy",
			"%s has no user and no role in the format %s", path, entry.format.Name)
	}
	d.addExport(e, at(node))
}

// addExport adds what a system's export says to the policy.
func (d *draft) addExport(e *export.Export, entry mention) {
	inputs := map[string]*input{}
	in := func(p source.Place) mention {
		if inputs[p.File] == nil {
			inputs[p.File] = &input{file: p.File, entry: entry}
		}
		return mention{inputs[p.File], p.Line, p.Column}
	}

	for _, account := range e.Accounts {
		d.users.note(account.Text, imported, in(account.Place))
	}
	for _, role := range e.Roles {
		d.roles.note(role.Text, imported, in(role.Place))
	}
	for _, g := range e.Grants {
		at := in(g.Place)
		d.permits = append(d.permits, link{d.roles.note(g.Role, imported, at), d.noteGrant(g.Grant, at), at})
	}
	addLinks := func(links []link, from names, added []export.Link) []link {
		links = slices.Grow(links, len(added))
		for _, l := range added {
			at := in(l.Place)
			links = append(links, link{from.note(l.From, imported, at), d.roles.note(l.To, imported|listed, at), at})
		}
		return links
	}
	d.assigned = addLinks(d.assigned, d.users, e.Assigned)
	d.nested = addLinks(d.nested, d.roles, e.Inherits)

	d.duties.fields = append(d.duties.fields, e.Fields...)
	if e.PlainName != nil {
		d.duties.plainNames = append(d.duties.plainNames, e.PlainName)
	}
	d.addSummary(e, entry)
}

// addSummary adds what the report says of an export as a whole.
func (d *draft) addSummary(e *export.Export, entry mention) {
	for _, file := range e.Files {
		d.policy.Inputs = append(d.policy.Inputs, org.Input{File: file.Name, SHA256: file.SHA256})
	}
	for cause, count := range e.LeftOut {
		d.policy.LeftOut[string(cause)] += count
	}
	if e.Dated {
		d.policy.Day = d.day
	}
	for _, warning := range e.Warnings {
		if !d.accepts(warning.Code, entry) {
			d.messages.Add(warning)
		}
	}
}
