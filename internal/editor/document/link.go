package document

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/memfs"
	"github.com/revs-emu/revs/internal/base/textfile"
)

// A link's fragment is "track=", a version, a full stop, and a zlib stream in base 64 for URLs. In version 1
// the stream has the source and then each of the hook's files. Each of those is a line of its size and its
// name, followed by its bytes. The source's name is empty.
const (
	// LinkMark comes between the page's address and the rest of a link.
	LinkMark    = "#track="
	linkVersion = 1
	// The limits are on the characters after the mark, on the bytes that they unpack to, and on a hook's files.
	longestLink  = 64 << 10
	mostUnpacked = 1 << 20
	mostFiles    = 64
)

var errDamagedLink = errors.New("the link is damaged, or has been cut short; ask for it again, and copy all of it")

// CheckPage returns an error unless some text is the address of a web page.
func CheckPage(page string) error {
	address, err := url.Parse(page)
	if err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
		return fmt.Errorf("the page's address must start with https:// or http://, and %s does not",
			textfile.Quote(page))
	}
	return nil
}

// Link returns a link to the browser player at an address, with the source and its hook in the fragment.
func (d *Document) Link(page string) (string, error) {
	if err := CheckPage(page); err != nil {
		return "", err
	}
	_, hook, err := d.build()
	if err != nil {
		return "", err
	}
	plain := fmt.Appendf(nil, "%d \n%s", len(d.Text), d.Text)
	for _, name := range slices.Sorted(maps.Keys(hook)) {
		plain = fmt.Appendf(plain, "%d %s\n%s", len(hook[name]), name, hook[name])
	}
	var packed bytes.Buffer
	packer, _ := zlib.NewWriterLevel(&packed, zlib.BestCompression) // The level is valid.
	_, _ = packer.Write(plain)                                      // A buffer cannot fail.
	_ = packer.Close()
	fragment := fmt.Sprintf("%d.%s", linkVersion, base64.RawURLEncoding.EncodeToString(packed.Bytes()))
	if len(fragment) > longestLink || len(plain) > mostUnpacked || len(hook) > mostFiles {
		return "", fmt.Errorf("the source and its hook are too large for a link, which holds %d KiB when packed "+
			"and %d files; share the built track instead", longestLink>>10, mostFiles)
	}
	if err := checkNames(hook); err != nil {
		return "", err
	}
	page, _, _ = strings.Cut(page, "#")
	return page + LinkMark + fragment, nil
}

// OfLink returns the document in a link, or in its fragment alone. The source may not build.
func OfLink(library Store, link string) (*Document, error) {
	_, fragment, _ := strings.Cut(strings.TrimSpace(link), LinkMark)
	plain, err := unpack(fragment)
	if err != nil {
		return nil, err
	}
	files := memfs.FS{}
	for len(plain) > 0 {
		line, rest, _ := bytes.Cut(plain, []byte("\n"))
		digits, name, _ := strings.Cut(string(line), " ")
		size, err := strconv.Atoi(digits)
		if err != nil || size < 0 || size > len(rest) || len(files) > mostFiles {
			return nil, errDamagedLink
		}
		files[name] = rest[:size:size]
		plain = rest[size:]
	}
	d := New(library, files[""])
	delete(files, "")
	if len(d.Text) == 0 || checkNames(files) != nil {
		return nil, errDamagedLink
	}
	d.carried = files
	return d, nil
}

// unpack returns the bytes that a fragment holds.
func unpack(fragment string) ([]byte, error) {
	tooLarge := fmt.Errorf("the link is too large: the limit is %d KiB, and %d MiB when unpacked; "+
		"ask for the track as a file", longestLink>>10, mostUnpacked>>20)
	if len(fragment) > longestLink {
		return nil, tooLarge
	}
	digits, encoded, _ := strings.Cut(fragment, ".")
	version, err := strconv.Atoi(digits)
	if err != nil || version < 1 {
		return nil, errDamagedLink
	}
	if version > linkVersion {
		return nil, fmt.Errorf("the link is of version %d, and this revs reads up to %d; open it in a newer one",
			version, linkVersion)
	}
	// A link that ended a sentence may have been copied with its punctuation.
	packed, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(encoded, ".,;:!?)>="))
	if err != nil {
		return nil, errDamagedLink
	}
	unpacker, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, errDamagedLink
	}
	plain, err := io.ReadAll(io.LimitReader(unpacker, mostUnpacked+1))
	switch {
	case len(plain) > mostUnpacked:
		return nil, tooLarge
	case err != nil:
		return nil, errDamagedLink
	}
	return plain, nil
}

// checkNames returns an error if any of a hook's files could not be saved inside the source's folder.
func checkNames(files memfs.FS) error {
	for name := range files {
		if !fs.ValidPath(name) || name == "." || !filepath.IsLocal(name) || strings.ContainsAny(name, "\\:\n") {
			return fmt.Errorf("the hook's file %s has a name that a link cannot carry; rename it", textfile.Quote(name))
		}
	}
	return nil
}

// HookFiles returns the names of the files that the source's hook is read from.
func (d *Document) HookFiles() []string { return slices.Sorted(maps.Keys(d.hookFiles())) }
