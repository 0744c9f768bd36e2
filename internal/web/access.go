package web

import (
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

const tokenCookie = "kbctl-token"

// IsLoopback reports whether a host name or address can only mean this machine.
func IsLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}

// protect decides who is served. Without a token the Host header must be a loopback name: any site
// can point a name of its own at this machine, and would then be let to read the pages.
func protect(next http.Handler, token string) http.Handler {
	isToken := func(given string) bool { return subtle.ConstantTimeCompare([]byte(given), []byte(token)) == 1 }
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "no-referrer")
		switch {
		case token == "" && !IsLoopback((&url.URL{Host: r.Host}).Hostname()):
			http.Error(w, "this server answers only to localhost; start it with a token to use another name", http.StatusForbidden)
		case token == "" || isToken(tokenOf(r)):
			next.ServeHTTP(w, r)
		case isToken(r.URL.Query().Get("token")):
			exchange(w, r, token)
		default:
			w.Header().Set("WWW-Authenticate", "Bearer")
			http.Error(w, "add ?token=… to the address, or send the token as a bearer token", http.StatusUnauthorized)
		}
	})
}

func tokenOf(r *http.Request) string {
	if bearer, ok := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer "); ok {
		return bearer
	}
	cookie, err := r.Cookie(tokenCookie)
	if err != nil {
		return ""
	}
	token, _ := url.QueryUnescape(cookie.Value) // a damaged one is no token
	return token
}

// exchange moves the token from the address, where it would be copied along, to a cookie.
func exchange(w http.ResponseWriter, r *http.Request, token string) {
	http.SetCookie(w, &http.Cookie{Name: tokenCookie, Value: url.QueryEscape(token), Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode})
	query := r.URL.Query()
	query.Del("token")
	// One leading slash, since two would name another host.
	target := url.URL{Path: "/" + strings.TrimLeft(r.URL.Path, "/"), RawQuery: query.Encode()}
	http.Redirect(w, r, target.String(), http.StatusSeeOther)
}
