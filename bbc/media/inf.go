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
// cannot hold. Its one line is, in all dialects together:
//
//	[TAPE] name [load exec [length] [access ...]] [KEY=value ...] [NEXT name]
//
// Only the name and the checks matter to us, so one that cannot be read, or
// that disagrees with its file, is never more than a warning.

const (
	infExtension = ".inf"
	largestInf   = 4096
)

var (
	infField = regexp.MustCompile(`(?:\w+=)?"[^"]*"|(?i:CRC)= \S+|\S+`)
	infName  = regexp.MustCompile(`^(?::\d\.)?(?:\$\.)?`)
)

func isInf(name string) bool { return strings.EqualFold(filepath.Ext(name), infExtension) }

// infNames gives the names that a file's .inf may have, the standard ones first.
func infNames(name string) (names []string) {
	for _, base := range []string{name, strings.TrimSuffix(name, filepath.Ext(name))} {
		names = append(names, base+infExtension, base+strings.ToUpper(infExtension))
	}
	return names
}

func parseHex(field string) (uint32, bool) {
	for _, prefix := range []string{"&", "$", "0x", "0X"} {
		field = strings.TrimPrefix(field, prefix)
	}
	n, err := strconv.ParseUint(field, 16, 32)
	return uint32(n), err == nil
}

// infFields splits the first line that has anything on it.
func infFields(inf []byte) []string {
	text, _, _ := transform.Bytes(unicode.BOMOverride(transform.Nop), inf[:min(len(inf), largestInf)])
	for line := range strings.FieldsFuncSeq(string(text), func(c rune) bool { return strings.ContainsRune("\r\n\x00\x1A", c) }) {
		if fields := infField.FindAllString(strings.ReplaceAll(line, "\u00A0", " "), -1); len(fields) > 0 {
			return fields
		}
	}
	return nil
}

// applyInf gives a file its name and addresses, and checks its length and CRCs.
func (f *File) applyInf(inf []byte) {
	fields := infFields(inf)
	if len(fields) > 3 && fields[0] == "TAPE" { // unless that is the name
		if _, addressNext := parseHex(fields[1]); !addressNext || len(fields[1]) < 4 {
			fields = fields[1:]
		}
	}
	var numbers []uint32
	for _, field := range fields[min(1, len(fields)):] {
		n, ok := parseHex(field)
		if !ok || len(numbers) == 2 && len(field) <= 2 && int(n) != len(f.Data) { // access, as a byte or a letter
			break
		}
		if len(numbers) < 2 && len(field) == len("FF1900") && n>>16 == 0xFF { // as DFS shows &FFFF1900
			n |= 0xFF000000
		}
		numbers = append(numbers, n)
	}
	if len(fields) == 0 || len(numbers) == 1 || len(numbers) == 0 && !onlyExtras(fields[1:]) {
		f.Warning = "its .inf is not a name followed by addresses in hexadecimal, and is ignored"
		return
	}
	f.hostName, f.Name = f.Name, bbcName([]byte(infName.ReplaceAllString(unquote(fields[0]), "")))
	if len(numbers) > 0 {
		f.Load, f.Exec = numbers[0], numbers[1]
	}
	if len(numbers) > 2 && int(numbers[2]) != len(f.Data) {
		f.Warning = fmt.Sprintf("its .inf gives it %d bytes, but it has %d", numbers[2], len(f.Data))
		return
	}
	f.checkCRCs(fields[1:])
}

func onlyExtras(fields []string) bool {
	return len(fields) == 0 || strings.Contains(fields[0], "=") || strings.Trim(strings.ToUpper(fields[0]), "LOCKEDWR/") == ""
}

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

func (f *File) checkCRCs(fields []string) {
	for _, field := range fields {
		key, value, _ := strings.Cut(strings.ToUpper(field), "=")
		want, ok := parseHex(strings.TrimSpace(value))
		if ok && (key == "CRC" && want != uint32(crc16(f.Data)) || key == "CRC32" && want != crc32.ChecksumIEEE(f.Data)) {
			f.Warning = "it has changed since its .inf was made: the " + key + " there is no longer right"
		}
	}
}

// applyInfs applies the .inf files of an archive to the files beside them, and
// drops those that it has used.
func applyInfs(files []File) (rest []File) {
	infs, used := map[string][]byte{}, map[string]bool{}
	for _, f := range files {
		if isInf(f.Name) && f.Damage == nil && len(f.Data) <= largestInf {
			infs[f.Name] = f.Data
		}
	}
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

// Inf gives the .inf for a file whose name is fit for a DFS disc.
func (f File) Inf() []byte {
	return fmt.Appendf(nil, "$.%-7s %08X %08X %08X\n", f.Name, f.Load, f.Exec, len(f.Data))
}
