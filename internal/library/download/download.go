// Package download fetches files whose content is known in advance.
//
// A [File] names one file at one commit of a public repository, with its SHA-256. [File.Get] returns it only
// if the digest matches, so neither the server nor the network need be trusted. A download is held in
// memory, may have at most 4 MiB, and must finish in two minutes. It is not retried.
//
// In a browser the request is made with fetch (request_js.go), which keeps net/http out of the program.
package download

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"net/url"
	"time"
)

// GitHub is the server for the files of GitHub's public repositories.
const GitHub = "https://raw.githubusercontent.com"

const (
	maxSize = 4 << 20
	timeout = 2 * time.Minute
)

// File is a file at one commit of a public repository.
type File struct{ Repository, Commit, Path, SHA256 string }

// Matches reports whether data is the file's content.
func (f File) Matches(data []byte) bool {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:]) == f.SHA256
}

// Get downloads the file from a server that is laid out like GitHub's, and checks its digest. It calls
// progress with the bytes so far and the total, which is -1 if the server has not said.
func (f File) Get(ctx context.Context, server string, progress func(done, total int64)) ([]byte, error) {
	address, err := url.JoinPath(server, f.Repository, f.Commit, f.Path)
	if err != nil {
		return nil, err
	}
	data, err := get(ctx, address, progress)
	if err == nil && !f.Matches(data) {
		err = fmt.Errorf("its SHA-256 is %x, not %s", sha256.Sum256(data), f.SHA256)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot download %s: %w", address, err)
	}
	return data, nil
}

// get returns the body at an address.
func get(ctx context.Context, address string, progress func(done, total int64)) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	body, size, err := request(ctx, address)
	if err != nil {
		return nil, err
	}
	defer func() { _ = body.Close() }()
	counter := &counter{total: size, progress: progress}
	limited := io.LimitReader(body, maxSize+1) // One byte over shows that the file is too large.
	data, err := io.ReadAll(io.TeeReader(limited, counter))
	if len(data) > maxSize {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", maxSize>>20)
	}
	return data, err
}

// counter is a writer that only reports how much has been written.
type counter struct {
	done, total int64
	progress    func(done, total int64)
}

func (c *counter) Write(p []byte) (int, error) {
	c.done += int64(len(p))
	c.progress(c.done, c.total)
	return len(p), nil
}
