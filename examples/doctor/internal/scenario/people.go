package scenario

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/scaikey"
)

const errNoTenant skipped = "need a tenant: set SCAI_TENANT_ID"

// newUser makes a user in ScaiKey, so that no scenario has to change a real one.
// The user gets a random password, since ScaiKey mails an invitation to a user without one.
func (t *T) newUser(ctx context.Context, tenantID, what string) (*scaikey.User, error) {
	if tenantID == "" {
		return nil, errNoTenant
	}
	email := t.email(what)
	return create(ctx, t, resource{
		service:  "scaikey",
		kind:     "user",
		name:     email,
		find:     among(t.Key.AllUsers),
		remove:   t.Key.DeleteUser,
		read:     reading(t.Key.GetUser),
		readName: "GetUser",
	}, t.Key.CreateUser, scaikey.CreateUserRequest{
		TenantID:    tenantID,
		Email:       email,
		DisplayName: t.name(what),
		Password:    newPassword(),
	})
}

// newPassword has each class of character that a password policy may ask for.
func newPassword() scai.Secret { return scai.NewSecret("aZ9!" + rand.Text()) }

// newGroup makes an empty group in ScaiKey.
func (t *T) newGroup(ctx context.Context, tenantID, what string) (*scaikey.Group, error) {
	if tenantID == "" {
		return nil, errNoTenant
	}
	name := t.name(what)
	return create(ctx, t, resource{
		service:  "scaikey",
		kind:     "group",
		name:     name,
		find:     among(t.Key.AllGroups),
		remove:   t.Key.DeleteGroup,
		read:     reading(t.Key.GetGroup),
		readName: "GetGroup",
	}, t.Key.CreateGroup, scaikey.CreateGroupRequest{TenantID: tenantID, Name: name})
}

// peopleWrites are those of newUser and newGroup, which any scenario that writes may call.
var peopleWrites = keys("scaikey", "CreateUser DeleteUser CreateGroup DeleteGroup")

const reasonNotMirrored = "need the service to hear of a new user or group from ScaiKey, which it did not in time"

// onceMirrored repeats a call about a new user or group, until its service has heard of them from ScaiKey.
func onceMirrored(ctx context.Context, call func(context.Context) error) error {
	const attempts = 5
	ctx = observe.SkipOnStatus(ctx, reasonNotMirrored, http.StatusNotFound)
	for attempt := 1; ; attempt++ {
		err := call(ctx)
		failure, failed := errors.AsType[*observe.Failure](err)
		if !failed || failure.Reason != reasonNotMirrored || attempt == attempts {
			return err
		}
		select {
		case <-time.After(time.Second):
		case <-ctx.Done(): // The next call is refused.
		}
	}
}
