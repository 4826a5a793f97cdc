package table

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// features are what some sheet of a workbook has that can give a blank cell a meaning. To ask the library about a cell
// makes it load the whole sheet, at several kilobytes a row, so it is asked only where they are present.
type features struct {
	mergedRows bool // a merged range spans rows
	uncomputed bool // a formula has no value
}

// survey finds a workbook's features. It refuses a worksheet that is cut short or malformed, which the library would
// read as one with fewer rows.
func survey(archive *zip.Reader) (found features, err error) {
	for _, part := range archive.File {
		if name := strings.ToLower(part.Name); !strings.HasSuffix(name, ".xml") || !strings.Contains(name, "worksheets") {
			continue
		}
		r, err := part.Open()
		if err != nil {
			return found, err
		}
		err = found.scan(xml.NewDecoder(r))
		_ = r.Close()
		if err != nil {
			return found, fmt.Errorf("%s: %w", part.Name, err)
		}
	}
	return found, nil
}

func (f *features) scan(sheet *xml.Decoder) error {
	var formula, text, value, inValue bool // of the current cell
	for depth := 0; ; {
		token, err := sheet.Token()
		if errors.Is(err, io.EOF) {
			return io.ErrUnexpectedEOF
		} else if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			switch inValue = token.Name.Local == "v"; token.Name.Local {
			case "c":
				formula, text, value = false, attribute(token, "t") == "str", false
			case "v":
				value = text // a computed text may be empty
			case "f":
				formula = true
			case "mergeCell":
				first, last, _ := strings.Cut(attribute(token, "ref"), ":")
				f.mergedRows = f.mergedRows || strings.TrimLeftFunc(first, unicode.IsLetter) != strings.TrimLeftFunc(last, unicode.IsLetter)
			}
		case xml.CharData:
			value = value || inValue
		case xml.EndElement:
			inValue = false
			f.uncomputed = f.uncomputed || token.Name.Local == "c" && formula && !value
			if depth--; depth == 0 {
				return nil
			}
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
