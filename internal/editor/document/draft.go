package document

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"time"

	"github.com/revs-emu/revs/internal/base/memfs"
)

const draftVersion, draftExtension = 1, ".json"

// draft is the stored form of a document with unsaved work. Its fields are as in [Document].
type draft struct {
	Version   int      `json:"version"`
	Dir       string   `json:"dir,omitempty"`
	Name      string   `json:"name,omitempty"`
	Suggested bool     `json:"suggested,omitempty"`
	Filed     bool     `json:"filed,omitempty"`
	Base      []byte   `json:"base,omitempty"`
	Text      []byte   `json:"text"`
	Carried   memfs.FS `json:"carried,omitempty"`
}

// KeepDraft stores any unsaved work, so that [Drafts] finds it after a crash. With none, it drops the draft.
func (d *Document) KeepDraft() error {
	if !d.Edited() {
		d.DropDraft()
		return nil
	}
	if d.draftName == "" {
		// The names sort by age, and two editors never choose the same.
		name := time.Now().UTC().Format("20060102-150405-") + rand.Text()[:8] + draftExtension
		d.draftName = path.Join(draftsFolder, name)
	}
	data, err := json.Marshal(draft{
		Version: draftVersion, Dir: d.dir, Name: d.name, Suggested: d.suggested, Filed: d.filed,
		Base: d.base, Text: d.Text, Carried: d.carried,
	})
	if err != nil {
		return err
	}
	if kept, err := d.library.Read(d.draftName); err == nil && bytes.Equal(kept, data) {
		return nil
	}
	return d.library.Replace(d.draftName, data)
}

// DropDraft removes the document's draft, if it has one.
func (d *Document) DropDraft() {
	if d.draftName != "" {
		d.library.Remove(d.draftName)
		d.draftName = ""
	}
}

// Drafts returns the documents whose work was never saved, the newest first. A draft that cannot be read is
// left alone, and has an error among the problems.
func Drafts(library Store) (drafts []*Document, problems []error) {
	for _, name := range slices.Backward(slices.Sorted(slices.Values(library.List(draftsFolder)))) {
		if path.Ext(name) != draftExtension {
			continue
		}
		d, err := readDraft(library, path.Join(draftsFolder, name))
		if err != nil {
			problems = append(problems, err)
		} else {
			drafts = append(drafts, d)
		}
	}
	return drafts, problems
}

func readDraft(library Store, name string) (*Document, error) {
	data, err := library.Read(name)
	if err != nil {
		return nil, err
	}
	var stored draft
	err = json.Unmarshal(data, &stored)
	if stored.Version > draftVersion {
		return nil, fmt.Errorf("%s is unsaved work from a newer revs; upgrade to open it", library.Where(name))
	}
	badName := stored.Dir == "" && stored.Name != "" && !fs.ValidPath(stored.Name)
	if err != nil || stored.Version < 1 || badName || checkNames(stored.Carried) != nil {
		return nil, fmt.Errorf("%s is unsaved work that has been damaged; mend it or remove it", library.Where(name))
	}
	return &Document{
		library: library, draftName: name, dir: stored.Dir, name: stored.Name, suggested: stored.Suggested,
		filed: stored.Filed, base: stored.Base, Text: stored.Text, carried: stored.Carried,
	}, nil
}

// Adopt makes a draft's document this editor's own. Another editor may still be working on that draft, so
// the work moves to a new one.
func (d *Document) Adopt() error {
	old := d.draftName
	d.draftName = ""
	if err := d.KeepDraft(); err != nil {
		d.draftName = old
		return err
	}
	d.library.Remove(old)
	return nil
}
