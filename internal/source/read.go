package source

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"cidcheck/internal/limits"
)

// Read reads and decodes a text file. Its errors are of type *Diagnostic.
func Read(path string) (*File, error) {
	data, err := ReadBytes(path)
	if err != nil {
		return nil, err
	}
	return Decode(path, data)
}

// ReadBytes reads a file of at most the file-size limit. Its errors are of type *Diagnostic.
func ReadBytes(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = f.Close() }()
	return ReadAll(path, f)
}

// ReadAll is ReadBytes for a stream, such as standard input.
func ReadAll(name string, r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limits.FileSize.Value())+1))
	if err == nil {
		err = limits.FileSize.Check(len(data))
	}
	if err != nil {
		return nil, unreadable(name, err)
	}
	return data, nil
}

func unreadable(name string, err error) *Diagnostic {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return Errorf(Place{name, 1, 1}, "cannot read the file: %v", err)
}

// Decode turns bytes into text: UTF-8, UTF-16 or UTF-32 with a byte-order mark, UTF-8 or UTF-16 without one,
// and otherwise Windows-1252. It refuses binary data with a *Diagnostic.
func Decode(name string, data []byte) (*File, error) {
	sum := sha256.Sum256(data)
	if enc := detect(data); enc != nil {
		var err error
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, unreadable(name, err)
		}
	}
	text := strings.TrimSuffix(strings.TrimLeft(string(data), "\uFEFF"), "\x1a")
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	f := &File{Name: name, Text: strings.ToValidUTF8(text, "\uFFFD"), SHA256: hex.EncodeToString(sum[:])}
	if at := strings.IndexByte(f.Text, 0); at >= 0 {
		return nil, &Diagnostic{Place: f.Place(at), Message: "this is not a text file: it holds a NUL byte"}
	}
	return f, nil
}

// detect returns nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case has("\xef\xbb\xbf"):
		return nil
	case has("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case has("\xff\xfe") || mostlyZero(data, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case has("\xfe\xff") || mostlyZero(data, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return nil
	}
	return charmap.Windows1252
}

// mostlyZero recognises Latin text in UTF-16, where every second byte, from offset on, tends to be zero.
func mostlyZero(data []byte, offset int) bool {
	if len(data)%2 != 0 {
		return false
	}
	head, zeros := data[:min(len(data), 512)], 0
	for i := offset; i < len(head); i += 2 {
		if head[i] == 0 && head[i^1] != 0 {
			zeros++
		}
	}
	return zeros*4 > len(head)
}
