package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"
)

// The modes of an archive's members.
const (
	fileMode    = 0o644
	programMode = 0o755
	folderMode  = fs.ModeDir | 0o755
)

// date is the date of every member, so that the same source gives the same archive.
var date = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

// member is a file or a folder in an archive. A folder's name ends with a slash.
type member struct {
	name string
	mode fs.FileMode
	data []byte
}

// inFolder returns some files moved into a folder, with a member for each folder above them.
// The members are sorted, with each folder before its contents.
func inFolder(folder string, files []member) []member {
	var members []member
	listed := map[string]bool{}
	for _, file := range files {
		file.name = folder + "/" + file.name
		members = append(members, file)
		for dir := path.Dir(file.name); dir != "." && !listed[dir]; dir = path.Dir(dir) {
			listed[dir] = true
			members = append(members, member{name: dir + "/", mode: folderMode})
		}
	}
	slices.SortFunc(members, func(a, b member) int {
		return slices.Compare(strings.Split(a.name, "/"), strings.Split(b.name, "/"))
	})
	return members
}

// packTar returns a .tar.gz file.
func packTar(members []member) ([]byte, error) {
	var out bytes.Buffer
	compressor := gzip.NewWriter(&out)
	archive := tar.NewWriter(compressor)
	for _, m := range members {
		// The writer knows a folder by the slash at the end of its name.
		header := &tar.Header{Name: m.name, Mode: int64(m.mode.Perm()), Size: int64(len(m.data)), ModTime: date}
		if err := archive.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(m.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressor.Close())
	return out.Bytes(), err
}

// packZip returns a .zip file.
func packZip(members []member) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, m := range members {
		header := &zip.FileHeader{Name: m.name, Method: zip.Deflate, Modified: date}
		header.SetMode(m.mode)
		file, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := file.Write(m.data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
