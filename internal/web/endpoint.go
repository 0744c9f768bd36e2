package web

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql/results"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

// endpoint answers by the SPARQL 1.1 Protocol. It holds an answer until it is whole, so that a part never passes for all.
func (s *site) endpoint(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Vary", "Accept")
	var body answerBuffer
	var format results.Format
	var warnings []string
	parameters, err := protocolParameters(w, r)
	if err == nil {
		warnings, err = s.answer(r.Context(), parameters, func(result results.Result) (err error) {
			if format, err = negotiate(result.Kind, parameters.Get("download"), r.Header.Values("Accept")); err != nil {
				return err
			}
			return format.Write(&body, s.limited(result))
		})
	}
	if err != nil {
		http.Error(w, err.Error(), statusOf(err))
		return
	}
	for _, warning := range warnings {
		w.Header().Add("Kbctl-Warning", strconv.QuoteToASCII(warning))
	}
	if parameters.Has("download") {
		w.Header().Set("Content-Disposition", "attachment; filename=result."+strings.TrimPrefix(format.Name, "w3c-"))
	}
	w.Header().Set("Content-Type", format.MediaType+"; charset=utf-8")
	w.Header().Set("Content-Length", strconv.Itoa(body.bytes.Len()))
	_, _ = body.bytes.WriteTo(w) // the reader has left
}

// protocolParameters gathers those of the address and the body.
func protocolParameters(w http.ResponseWriter, r *http.Request) (url.Values, error) {
	encoded := r.URL.RawQuery
	if r.Method == http.MethodPost {
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, 4*maxQuerySize)) // a form may spell each byte with three
		mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
		switch {
		case errors.As(err, new(*http.MaxBytesError)):
			return nil, errTooLarge
		case err != nil:
			return nil, problem{http.StatusBadRequest, err.Error()}
		case mediaType == "application/x-www-form-urlencoded":
			encoded += "&" + string(body)
		case mediaType == "application/sparql-query":
			encoded += "&query=" + url.QueryEscape(string(body))
		case mediaType == "application/sparql-update":
			return nil, errReadOnly
		default:
			return nil, problem{http.StatusUnsupportedMediaType, "send a query as application/sparql-query or application/x-www-form-urlencoded"}
		}
	}
	parameters, err := url.ParseQuery(strings.ReplaceAll(encoded, ";", "%3B")) // a query typed into an address may have one
	switch {
	case err != nil:
		return nil, problem{http.StatusBadRequest, err.Error()}
	case parameters.Has("update"):
		return nil, errReadOnly
	case len(parameters["query"]) != 1:
		return nil, problem{http.StatusBadRequest, "give one query, as the parameter query; the page /query is for trying one"}
	}
	if revision := r.PathValue("name"); revision != "" {
		parameters.Set("rev", revision)
	}
	return parameters, nil
}

// aliases are what clients ask for in place of a registered media type.
var aliases = map[string]string{
	"application/json": "json", "application/xml": "xml", "text/xml": "xml", "application/x-turtle": "ttl", "text/n3": "ttl", "text/plain": "nt",
}

// negotiate returns the format that is named for a download, or else the standard one that the client likes best.
func negotiate(kind results.Kind, download string, accept []string) (best results.Format, err error) {
	if download != "" {
		if named, found := results.Named(download); found && (kind == results.Graph || !named.OnlyGraphs) {
			return named, nil
		}
		return best, problem{http.StatusBadRequest, fmt.Sprintf("%q is no format for this result", download)}
	}
	var offered []string
	highest := 0.0
	for _, format := range results.Formats {
		if format.OnlyGraphs == (kind == results.Graph) && !format.Defused {
			offered = append(offered, format.MediaType)
			if q := quality(format, cmp.Or(strings.Join(accept, ","), "*/*")); q > highest {
				best, highest = format, q
			}
		}
	}
	if highest == 0 {
		return best, problem{http.StatusNotAcceptable, "this result can be had as " + strings.Join(offered, ", ")}
	}
	return best, nil
}

// quality returns the weight of the most specific range that has the format. Among equal weights, the more specific wins.
func quality(format results.Format, accept string) (weight float64) {
	family, _, _ := strings.Cut(format.MediaType, "/")
	closest := 0
	for part := range strings.SplitSeq(accept, ",") {
		mediaType, parameters, _ := mime.ParseMediaType(part)
		closeness := 1 + slices.Index([]string{"*/*", family + "/*", "alias", format.MediaType}, mediaType)
		if aliases[mediaType] == format.Name {
			closeness = 3
		}
		if q, err := strconv.ParseFloat(cmp.Or(parameters["q"], "1"), 64); err == nil && closeness > closest {
			closest, weight = closeness, q*(1+float64(closeness)*1e-6)
		}
	}
	return weight
}

// limited makes it an error for a result to have too many rows.
func (s *site) limited(result results.Result) results.Result {
	rows := result.Rows
	result.Rows = func(yield func([]term.Term, error) bool) {
		count, size := 0, 0
		rows(func(row []term.Term, err error) bool {
			for _, t := range row {
				size += len(t.Value)
			}
			if count++; err == nil && count > s.limits.Rows {
				err = problem{http.StatusUnprocessableEntity, fmt.Sprintf("the result has more than this server's limit of %d rows; use ORDER BY, LIMIT and OFFSET", s.limits.Rows)}
			} else if size > maxQueryMemory {
				err = errLargeAnswer
			}
			return yield(row, err) && err == nil
		})
	}
	return result
}

var errLargeAnswer = problem{http.StatusUnprocessableEntity, fmt.Sprintf("the result has more than %d MB", maxQueryMemory>>20)}

type answerBuffer struct{ bytes bytes.Buffer }

func (b *answerBuffer) Write(p []byte) (int, error) {
	if b.bytes.Len()+len(p) > maxQueryMemory {
		return 0, errLargeAnswer
	}
	return b.bytes.Write(p)
}
