package jobs

import (
	"log/slog"
	"strings"
	"testing"
	"time"
)

func TestARepeatedMessageDoesNotFloodTheLog(t *testing.T) {
	var log strings.Builder
	now := time.Unix(0, 0)
	logger := slog.New(newQuietHandler(slog.NewTextHandler(&log, nil), func() time.Time { return now }))
	for range 36_000 { // an hour of polling
		logger.With("queue", "kb1").Error("cannot fetch")
		now = now.Add(100 * time.Millisecond)
	}
	logger.Warn("something else")
	lines := strings.Split(strings.TrimSpace(log.String()), "\n")
	if len(lines) != 10 || !strings.HasSuffix(lines[1], "repeated=149") || !strings.Contains(lines[9], "something else") {
		t.Errorf("the log is:\n%s", &log)
	}
}
