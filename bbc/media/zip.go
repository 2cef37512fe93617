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

	"golang.org/x/text/encoding/charmap"
)

const (
	gzipSignature = "\x1F\x8B\x08"
	zipSignature  = "PK\x03\x04"

	zipEncrypted = 0x0001
	zipSizesLate = 0x0008 // the sizes and CRC follow the data
)

// inflate reads a stream against the limit. damage is the stream's own error.
func (u *unpacker) inflate(stream io.Reader) (data []byte, damage, err error) {
	data, damage = io.ReadAll(io.LimitReader(stream, int64(u.room)+1))
	if errors.Is(damage, io.ErrUnexpectedEOF) {
		damage = errors.New("its compressed data is cut short")
	}
	return data, damage, u.spend(len(data))
}

// gunzip gives as much as can be read. What follows the compressed data is ignored.
func (u *unpacker) gunzip(f File) (File, error) {
	stream, err := gzip.NewReader(bytes.NewReader(f.Data))
	if err != nil {
		f.Data, f.Damage = nil, errors.New("its gzip header is damaged")
		return f, nil //nolint:nilerr // a damaged file is a result
	}
	stream.Multistream(false)
	var damage error
	if f.Data, damage, err = u.inflate(stream); damage != nil {
		f.Damage = damage
	}
	return f, err
}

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
		if f.Damage = unreadable(entry.Flags, entry.Method); f.Damage == nil {
			var stream io.ReadCloser
			if stream, f.Damage = entry.Open(); f.Damage == nil {
				if f.Data, f.Damage, err = u.inflate(stream); err != nil {
					return nil, err
				}
			}
		}
		files = append(files, f)
	}
	return files, nil
}

func zipName(name string, legacy bool) string {
	if legacy && strings.ToValidUTF8(name, "") != name {
		name, _ = charmap.CodePage437.NewDecoder().String(name)
	}
	return strings.ReplaceAll(name, `\`, "/")
}

// isClutter spots folders, and the resource forks that macOS adds.
func isClutter(name string) bool {
	return strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__MACOSX/") || strings.HasPrefix(path.Base(name), "._")
}

func unreadable(flags, method uint16) error {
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
		var h localHeader
		size, short := binary.Decode(data[max(at, 0):], binary.LittleEndian, &h)
		if at < 0 || short != nil {
			return files, nil //nolint:nilerr // the end of what there is
		}
		if len(files) >= MaxFiles {
			return nil, ErrTooMany
		}
		data = data[at+size:]
		f := File{Name: zipName(string(data[:min(int(h.NameLength), len(data))]), true)}
		rest := bytes.NewReader(data[min(int(h.NameLength)+int(h.ExtraLength), len(data)):])
		if f.Damage = unreadable(h.Flags, h.Method); f.Damage == nil {
			stream := io.LimitReader(rest, int64(h.CompressedSize))
			if h.Method == zip.Deflate {
				stream = flate.NewReader(rest)
			}
			if f.Data, f.Damage, err = u.inflate(stream); err != nil {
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

// matches checks a file's CRC, which may be in the bytes after it.
func (h *localHeader) matches(content, after []byte) bool {
	crc := crc32.ChecksumIEEE(content)
	if h.Flags&zipSizesLate == 0 {
		return crc == h.CRC
	}
	const signatureAndCRC = 8
	return bytes.Contains(after[:min(len(after), signatureAndCRC)], binary.LittleEndian.AppendUint32(nil, crc))
}
