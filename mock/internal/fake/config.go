package fake

import (
	"iter"

	"github.com/scai-go/scai/mock/world"
)

// Config is what the options of package mock set.
type Config struct {
	World world.World
	// DeployAuth, if not nil, overrides the world's.
	DeployAuth *string
	InMemory   bool
	// FireSchedules lets the clock run the flows that have a schedule.
	FireSchedules bool
	// Strict turns on the rules that are likely, but that the vendor does not state.
	Strict bool
	// AllowedOrigins are as the user wrote them.
	AllowedOrigins []string
	Address        Address
	// OnStart gets the platform's internals, for scaimock. The platform then also has an Inspector.
	OnStart func(Internals)
	// OnCall sees each call as it is recorded.
	OnCall func(Summary)
	// Tap sees each request and reply whole.
	Tap func(Exchange)
}

// Internals is what scaimock shows of a platform beyond the hooks of package mock.
type Internals struct {
	Traffic *Traffic
	Clock   *Clock
	// Accounts returns the first users who match a search, and how many match.
	Accounts func(search string, limit int) (found []Account, total int)
	// LatestMail returns the latest messages of all tenants, delivered or not, newest first.
	LatestMail func(limit int) []MailSummary
	// PreviewMail returns a message as its first recipient got it, or would get it.
	PreviewMail func(messageID string) (mail Mail, found bool)
	// WalkOutbox walks a tenant's delivered mail from an offset. A limit of 0 means all.
	WalkOutbox func(tenantID string, offset, limit int) (iter.Seq[Mail], error)
}

// Account is one of ScaiKey's users, as a web page lists them.
type Account struct {
	ID, Name, Email string
	TenantID        string
	// Standing is the admin role in words, or "member".
	Standing string
	// Rights are the user's groups and permissions.
	Rights    []string
	Suspended bool
}
