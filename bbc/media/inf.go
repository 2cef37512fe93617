package media

import (
	"fmt"
	"hash/crc32"
	"net/url"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A .inf file stands beside a raw file and gives what a host's file system
// cannot hold. There are many dialects, and this line covers them all:
//
//	[TAPE] name [load exec [length] [access ...]] [KEY=value ...] [NEXT name]
//
// The file is usable without its .inf. So a .inf that cannot be read, or that
// disagrees with its file, causes only a warning.

const (
	infExtension = ".inf"
	largestInf   = 4096
)

var (
	// infField matches one field: a quoted string, with or without a key; a CRC
	// with a space after its equals sign; or any other run of characters.
	infField = regexp.MustCompile(`(?:\w+=)?"[^"]*"|(?i:CRC)= \S+|\S+`)
	// infDefaultPrefix matches a drive number and the default directory at the start of a name.
	infDefaultPrefix = regexp.MustCompile(`^(?::\d\.)?(?:\$\.)?`)
)

func isInf(name string) bool { return strings.EqualFold(filepath.Ext(name), infExtension) }

// infNames returns the names that a file's .inf may have, the standard ones first.
func infNames(name string) (names []string) {
	for _, base := range []string{name, strings.TrimSuffix(name, filepath.Ext(name))} {
		names = append(names, base+infExtension, base+strings.ToUpper(infExtension))
	}
	return names
}

// parseHex parses a hexadecimal number, with or without any of the usual prefixes.
func parseHex(field string) (uint32, bool) {
	for _, prefix := range []string{"&", "$", "0x", "0X"} {
		field = strings.TrimPrefix(field, prefix)
	}
	n, err := strconv.ParseUint(field, 16, 32)
	return uint32(n), err == nil
}

// infFields returns the fields of the first line that has any.
func infFields(inf []byte) []string {
	text, _, _ := transform.Bytes(unicode.BOMOverride(transform.Nop), inf[:min(len(inf), largestInf)])
	endsLine := func(c rune) bool { return strings.ContainsRune("\r\n\x00\x1A", c) }
	for line := range strings.FieldsFuncSeq(string(text), endsLine) {
		line = strings.ReplaceAll(line, "\u00A0", " ") // no-break spaces
		if fields := infField.FindAllString(line, -1); len(fields) > 0 {
			return fields
		}
	}
	return nil
}

// applyInf sets a file's name and addresses from its .inf, and checks its length and CRCs.
func (f *File) applyInf(inf []byte) {
	const unreadable = "its .inf is not a name followed by addresses in hexadecimal, and is ignored"
	fields := dropTapeKeyword(infFields(inf))
	if len(fields) == 0 {
		f.Warning = unreadable
		return
	}
	name, rest := fields[0], fields[1:]
	numbers := infNumbers(rest, len(f.Data))
	if len(numbers) == 1 || len(numbers) == 0 && !canFollowBareName(rest) {
		f.Warning = unreadable
		return
	}

	name = infDefaultPrefix.ReplaceAllString(unquote(name), "")
	f.hostName = f.Name
	f.Name = printableName([]byte(name))
	if len(numbers) > 0 {
		f.Load, f.Exec = numbers[0], numbers[1]
	}
	if len(numbers) > 2 && int(numbers[2]) != len(f.Data) {
		f.Warning = fmt.Sprintf("its .inf gives it %d bytes, but it has %d", numbers[2], len(f.Data))
		return
	}
	f.checkCRCs(rest)
}

// dropTapeKeyword removes the TAPE that some dialects put before the name. If an
// address comes straight after TAPE, then TAPE is the name, and it stays.
func dropTapeKeyword(fields []string) []string {
	if len(fields) <= 3 || fields[0] != "TAPE" {
		return fields
	}
	const shortestAddress = 4 // digits
	if _, isHex := parseHex(fields[1]); isHex && len(fields[1]) >= shortestAddress {
		return fields
	}
	return fields[1:]
}

// infNumbers returns the numbers at the start of fields: the load address, the
// execution address, the length, and any others. size is the file's true length.
func infNumbers(fields []string, size int) (numbers []uint32) {
	const addresses = 2
	for _, field := range fields {
		n, ok := parseHex(field)
		if !ok {
			break
		}
		// A short field where the length should be is an access byte or letter, unless it is the right length.
		if len(numbers) == addresses && len(field) <= 2 && int(n) != size {
			break
		}
		// DFS shows the address &FFFF1900 as FF1900.
		if len(numbers) < addresses && len(field) == len("FF1900") && n>>16 == 0xFF {
			n |= 0xFF000000
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// canFollowBareName reports whether fields make sense after a name that has no
// addresses. They do if there are none, or if they start with KEY=value or with
// an access such as "Locked" or "WR/R".
func canFollowBareName(fields []string) bool {
	if len(fields) == 0 || strings.Contains(fields[0], "=") {
		return true
	}
	const accessLetters = "LOCKEDWR/"
	return strings.Trim(strings.ToUpper(fields[0]), accessLetters) == ""
}

// unquote removes the quotes from a quoted field, and decodes escapes such as %22 in it.
func unquote(field string) string {
	if len(field) < 2 || field[0] != '"' || field[len(field)-1] != '"' {
		return field
	}
	field = field[1 : len(field)-1]
	if decoded, err := url.PathUnescape(field); err == nil {
		return decoded
	}
	return field
}

// checkCRCs sets a warning if a CRC= or CRC32= field disagrees with the file's data.
func (f *File) checkCRCs(fields []string) {
	for _, field := range fields {
		key, value, _ := strings.Cut(strings.ToUpper(field), "=")
		want, ok := parseHex(strings.TrimSpace(value))
		if !ok {
			continue
		}
		var got uint32
		switch key {
		case "CRC":
			got = uint32(crc16(f.Data))
		case "CRC32":
			got = crc32.ChecksumIEEE(f.Data)
		default:
			continue
		}
		if got != want {
			f.Warning = "it has changed since its .inf was made: the " + key + " there is no longer right"
		}
	}
}

// applyInfs applies the .inf files of an archive to the files beside them, and
// drops those that it has used.
func applyInfs(files []File) (rest []File) {
	infs := map[string][]byte{}
	for _, f := range files {
		if isInf(f.Name) && f.Damage == nil && len(f.Data) <= largestInf {
			infs[f.Name] = f.Data
		}
	}
	used := map[string]bool{}
	for i, f := range files {
		for _, name := range infNames(f.Name) {
			if inf, ok := infs[name]; ok && !isInf(f.Name) {
				files[i].applyInf(inf)
				used[name] = true
				break
			}
		}
	}
	for _, f := range files {
		if !used[f.Name] {
			rest = append(rest, f)
		}
	}
	return rest
}

// Inf returns the text of a .inf for the file. The file's name must be one that DFS allows; see [DiscName].
func (f File) Inf() []byte {
	return fmt.Appendf(nil, "$.%-7s %08X %08X %08X\n", f.Name, f.Load, f.Exec, len(f.Data))
}
