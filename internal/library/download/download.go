// Package download gets files whose content is known in advance.
package download

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"
)

// GitHub is where public repositories' files are served.
const GitHub = "https://raw.githubusercontent.com"

const (
	maxSize = 4 << 20
	timeout = 2 * time.Minute
)

// File is a file at one commit of a public repository.
type File struct{ Repository, Commit, Path, SHA256 string }

// Matches says whether data is the file.
func (f File) Matches(data []byte) bool {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:]) == f.SHA256
}

// Get downloads the file from a server laid out as GitHub is, and checks it.
// progress is told the bytes so far, and the total or -1.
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

func get(ctx context.Context, address string, progress func(done, total int64)) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, errors.Unwrap(err) // without the address again
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return nil, errors.New("the server answered " + response.Status)
	}
	counter := &counter{total: response.ContentLength, progress: progress}
	data, err := io.ReadAll(io.TeeReader(io.LimitReader(response.Body, maxSize+1), counter))
	if len(data) > maxSize {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", maxSize>>20)
	}
	return data, err
}

type counter struct {
	done, total int64
	progress    func(done, total int64)
}

func (c *counter) Write(p []byte) (int, error) {
	c.done += int64(len(p))
	c.progress(c.done, c.total)
	return len(p), nil
}
