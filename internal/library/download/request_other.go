//go:build !js

package download

import (
	"context"
	"errors"
	"io"
	"net/http"
)

// request asks for an address. It returns the answer's body, and its size or -1.
func request(ctx context.Context, address string) (io.ReadCloser, int64, error) {
	get, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, 0, err
	}
	response, err := http.DefaultClient.Do(get)
	if err != nil {
		return nil, 0, errors.Unwrap(err) // The outer error would only repeat the address.
	}
	if response.StatusCode != http.StatusOK {
		_ = response.Body.Close()
		return nil, 0, errors.New("the server answered " + response.Status)
	}
	return response.Body, response.ContentLength, nil
}
