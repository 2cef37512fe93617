package media

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"path"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	gzipSignature = "\x1F\x8B\x08"
	zipSignature  = "PK\x03\x04"

	// These are flags in the header of a zip's file.
	zipEncrypted = 0x0001
	zipSizesLate = 0x0008 // the sizes and CRC follow the data
)

// inflate reads as much of a stream as it can. damage is the stream's own error,
// which spoils only this file. err means that the limit on size has been passed.
func (u *unpacker) inflate(stream io.Reader) (data []byte, damage, err error) {
	data, damage = io.ReadAll(io.LimitReader(stream, int64(u.room)+1))
	if errors.Is(damage, io.ErrUnexpectedEOF) {
		damage = errors.New("its compressed data is cut short")
	}
	return data, damage, u.countBytes(len(data))
}

// gunzip returns f with as much of its data as can be decompressed. Anything after
// the compressed data is ignored.
func (u *unpacker) gunzip(f File) (File, error) {
	stream, err := gzip.NewReader(bytes.NewReader(f.Data))
	if err != nil {
		f.Data = nil
		f.Damage = errors.New("its gzip header is damaged")
		return f, nil //nolint:nilerr // a damaged file is a result
	}
	stream.Multistream(false)
	data, damage, err := u.inflate(stream)
	f.Data = data
	if damage != nil {
		f.Damage = damage
	}
	return f, err
}

// readZip returns the files in a zip archive.
func (u *unpacker) readZip(data []byte) (files []File, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return u.salvageZip(data)
	}
	if len(archive.File) > MaxFiles {
		return nil, ErrTooMany
	}
	for _, entry := range archive.File {
		if entry.UncompressedSize64 > uint64(u.room) {
			return nil, ErrTooLarge
		}
		f := File{Name: zipName(entry.Name, entry.NonUTF8)}
		if isClutter(f.Name) {
			continue
		}
		f.Data, f.Damage, err = u.inflateEntry(entry)
		if err != nil {
			return nil, err
		}
		files = append(files, f)
	}
	return files, nil
}

// inflateEntry reads one file of a zip archive. Its results are those of inflate.
func (u *unpacker) inflateEntry(entry *zip.File) (data []byte, damage, err error) {
	if damage := whyUnreadable(entry.Flags, entry.Method); damage != nil {
		return nil, damage, nil
	}
	stream, damage := entry.Open()
	if damage != nil {
		return nil, damage, nil
	}
	return u.inflate(stream)
}

// zipName returns a name from a zip archive in UTF-8, with forward slashes. legacy
// says whether the name may be in the code page of MS-DOS.
func zipName(name string, legacy bool) string {
	if legacy && !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name)
	}
	return strings.ReplaceAll(name, `\`, "/")
}

// isClutter reports whether a name in a zip is a folder, or a resource fork that macOS has added.
func isClutter(name string) bool {
	return strings.HasSuffix(name, "/") ||
		strings.HasPrefix(name, "__MACOSX/") ||
		strings.HasPrefix(path.Base(name), "._")
}

// whyUnreadable returns the reason that a zip's file cannot be read, or nil if it can be.
func whyUnreadable(flags, method uint16) error {
	switch {
	case flags&zipEncrypted != 0:
		return errors.New("it is encrypted; unpack the archive first")
	case method != zip.Store && method != zip.Deflate:
		return fmt.Errorf("it is compressed by method %d, which cannot be read here; unpack the archive first", method)
	}
	return nil
}

// localHeader stands before each file's name and data.
type localHeader struct {
	Signature                          [4]byte
	Version, Flags, Method, Time, Date uint16
	CRC, CompressedSize, Size          uint32
	NameLength, ExtraLength            uint16
}

// salvageZip reads an archive that has lost the directory at its end, as a
// broken download has, by following the files' own headers.
func (u *unpacker) salvageZip(data []byte) (files []File, err error) {
	for {
		at := bytes.Index(data, []byte(zipSignature))
		if at < 0 {
			return files, nil
		}
		var h localHeader
		size, err := binary.Decode(data[at:], binary.LittleEndian, &h)
		if err != nil {
			return files, nil //nolint:nilerr // the archive ends in the middle of this header
		}
		if len(files) >= MaxFiles {
			return nil, ErrTooMany
		}
		data = data[at+size:]
		name := data[:min(int(h.NameLength), len(data))]
		f := File{Name: zipName(string(name), true), Damage: whyUnreadable(h.Flags, h.Method)}
		rest := bytes.NewReader(skip(data, int(h.NameLength)+int(h.ExtraLength)))
		if f.Damage == nil {
			stream := io.LimitReader(rest, int64(h.CompressedSize))
			if h.Method == zip.Deflate {
				stream = flate.NewReader(rest)
			}
			f.Data, f.Damage, err = u.inflate(stream)
			if err != nil {
				return nil, err
			}
		}
		data = data[len(data)-rest.Len():]
		if f.Damage == nil && !h.matches(f.Data, data) {
			f.Damage = errors.New("it is cut short or fails its CRC")
		}
		if !isClutter(f.Name) {
			files = append(files, f)
		}
	}
}

// matches reports whether content has the right CRC. That CRC is in the header, or
// else in the bytes after the file's data, where it may follow a signature.
func (h *localHeader) matches(content, after []byte) bool {
	crc := crc32.ChecksumIEEE(content)
	if h.Flags&zipSizesLate == 0 {
		return crc == h.CRC
	}
	const signatureAndCRC = 8
	return bytes.Contains(after[:min(len(after), signatureAndCRC)], binary.LittleEndian.AppendUint32(nil, crc))
}
