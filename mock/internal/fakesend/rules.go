package fakesend

import (
	"fmt"
	"net/mail"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/scai-go/scai/mock/internal/fake"
)

func checkLength(field, value string, most int) error {
	if utf8.RuneCountInString(value) > most {
		return fake.Invalid(field, "must have at most %d characters", most)
	}
	return nil
}

func checkName(field, value string) error {
	return fake.FirstError(
		fake.NotBlank(field, value),
		checkLength(field, value, 255),
	)
}

func checkCount(field string, count, least, most int) error {
	if count < least || count > most {
		return fake.Invalid(field, "must have between %d and %d entries", least, most)
	}
	return nil
}

func checkEmail(field, value string) error {
	parsed, err := mail.ParseAddress(value)
	if err != nil || parsed.Address != value || !strings.Contains(domainOf(value), ".") {
		return fake.Invalid(field, "must be an email address")
	}
	return nil
}

func domainOf(email string) string {
	at := strings.LastIndex(email, "@")
	return strings.ToLower(email[at+1:])
}

// checkEach returns the first error of an item.
func checkEach[T any](field string, items []T, check func(field string, item T) error) error {
	for i, item := range items {
		if err := check(fmt.Sprintf("%s.%d", field, i), item); err != nil {
			return err
		}
	}
	return nil
}

func checkDay(field, value string) error {
	if _, err := time.Parse(time.DateOnly, value); err != nil {
		return fake.Invalid(field, "must be a date as YYYY-MM-DD")
	}
	return nil
}
