package transfer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"time"
)

const (
	acceptedTypes = "application/rdf+xml, text/turtle, application/owl+xml;q=0.9, text/owl-functional;q=0.9, application/ld+json;q=0.5, */*;q=0.1"
	// patience is how long a server may be silent, or ask us to wait.
	patience = time.Minute
)

// A busyServer has asked for a pause before the next request.
type busyServer struct {
	status string
	pause  time.Duration
}

func (b *busyServer) Error() string {
	return fmt.Sprintf("the server answers %s, and asks to try again in %.0f seconds", b.status, b.pause.Seconds())
}

// Fetch is the only use that reading makes of the network. It also returns the address that redirects led to.
func Fetch(ctx context.Context, address string, limit int64) (data []byte, final string, err error) {
	const mostTries = 3
	for try := 1; ; try++ {
		data, final, err = fetchOnce(ctx, address, limit)
		busy, ok := errors.AsType[*busyServer](err)
		if deadline, limited := ctx.Deadline(); !ok || try == mostTries || busy.pause > patience || limited && time.Until(deadline) < busy.pause {
			return data, final, err
		}
		select {
		case <-ctx.Done():
			return nil, "", ctx.Err()
		case <-time.After(busy.pause):
		}
	}
}

func fetchOnce(ctx context.Context, address string, limit int64) (data []byte, final string, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(patience, func() { cancel(errors.New("the server has sent nothing for a minute")) })
	defer silence.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, "", err
	}
	request.Header.Set("Accept", acceptedTypes)
	request.Header.Set("User-Agent", "kbctl")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, "", err
	}
	defer response.Body.Close()
	status := response.StatusCode
	if pause, ok := retryAfter(response.Header); ok && (status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable) {
		return nil, "", &busyServer{response.Status, pause}
	}
	if status != http.StatusOK && status != http.StatusNonAuthoritativeInfo {
		return nil, "", fmt.Errorf("the server answers %s", response.Status)
	}
	data, err = unpack(ctx, watched{response.Body, func() { silence.Reset(patience) }}, 0, limit)
	return data, response.Request.URL.String(), err
}

// retryAfter reads the header of that name, which has seconds or a date. A date is by the server's own clock.
func retryAfter(header http.Header) (pause time.Duration, ok bool) {
	if seconds, err := strconv.ParseUint(header.Get("Retry-After"), 10, 32); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	then, err := http.ParseTime(header.Get("Retry-After"))
	if err != nil {
		return 0, false
	}
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return max(0, then.Sub(now)), true
}

// A watched reader tells of each read.
type watched struct {
	io.Reader
	tell func()
}

func (w watched) Read(b []byte) (int, error) {
	w.tell()
	return w.Reader.Read(b)
}
