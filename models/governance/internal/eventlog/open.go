package eventlog

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"cidcheck/internal/limits"
	"cidcheck/internal/table"
)

// This file turns the bytes of a file into a stream of UTF-8.

const gzipMark = "\x1f\x8b"

// isXES goes by the file's name, and then by its first bytes, since exports often have the wrong extension.
func isXES(path string) bool {
	if name := strings.ToLower(path); strings.HasSuffix(name, ".xes") || strings.HasSuffix(name, ".xes.gz") {
		return true
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()

	head, _ := bufio.NewReader(f).Peek(len("\uFEFF<?xml"))
	head = bytes.TrimPrefix(head, []byte("\uFEFF"))
	return hasPrefix(head, gzipMark) || hasPrefix(head, "<?xml") || hasPrefix(head, "<log")
}

func hasPrefix(data []byte, prefix string) bool {
	return len(data) >= len(prefix) && string(data[:len(prefix)]) == prefix
}

// unpacked undoes gzip, if the stream has it, and fails past the limit on the size of a log.
func unpacked(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, bufferSize)
	r = buffered
	if head, _ := buffered.Peek(len(gzipMark)); hasPrefix(head, gzipMark) {
		var err error
		r, err = gzip.NewReader(buffered)
		if err != nil {
			return nil, err
		}
	}
	return limits.LogSize.Reader(r), nil
}

var declaredEncoding = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']`)
})

// decoded finds the encoding by a byte-order mark, by the way that the first "<" is written, or by the declaration.
func decoded(r io.Reader) (io.Reader, error) {
	const longestDeclaration = 256
	buffered := bufio.NewReaderSize(r, bufferSize)
	head, err := buffered.Peek(longestDeclaration)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}

	switch {
	case hasPrefix(head, "\xff\xfe") || hasPrefix(head, "<\x00"):
		return transform.NewReader(buffered, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()), nil
	case hasPrefix(head, "\xfe\xff") || hasPrefix(head, "\x00<"):
		return transform.NewReader(buffered, unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()), nil
	case hasPrefix(head, "\uFEFF"):
		_, err := buffered.Discard(len("\uFEFF"))
		return buffered, err
	}

	// A declaration that can be read as ASCII is not in UTF-16, whatever it says.
	declared := declaredEncoding().FindSubmatch(head)
	if declared == nil || hasPrefix(bytes.ToLower(declared[1]), "utf") {
		return buffered, nil
	}
	switch table.Key(string(declared[1])) {
	case "iso88591", "latin1", "windows1252", "cp1252", "usascii", "ascii":
		return transform.NewReader(buffered, charmap.Windows1252.NewDecoder()), nil
	case "iso885915":
		return transform.NewReader(buffered, charmap.ISO8859_15.NewDecoder()), nil
	}
	return nil, fmt.Errorf("its encoding %q is not supported: save it as UTF-8", declared[1])
}
