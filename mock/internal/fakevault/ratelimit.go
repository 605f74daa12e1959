package fakevault

import (
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
)

// category is a group of operations that share a limit.
type category struct {
	name      string
	perMinute int
}

var secretReads = category{"secret reads", 1000}

// The vendor publishes the categories and their limits. Which operations belong to each is our reading.
var categories = byOperation(map[category]string{
	secretReads:             "GetSecret",
	{"whoami", 300}:         "GetMe IntrospectToken",
	{"polls", 240}:          "PollSubscription",
	{"secret writes", 100}:  "PutSecret",
	{"secret deletes", 100}: "DeleteSecret",
	{"lists", 100}:          "ListSecrets",
	{"batch reads", 100}:    "GetSecrets",
	{"identity reads", 100}: "ListPartners ListTenants ListUsers ListGroups ListGroupMembers",
	{"audit queries", 50}:   "ListAuditEntries ListAuditExports GetAuditExport",
	{"policy operations", 50}: "ListPolicies CreatePolicy GetPolicy UpdatePolicy PatchPolicy DeletePolicy " +
		"ListBindings CreateBinding DeleteBinding",
	{"PKI issuing", 50}: "IssueCertificate SignCertificate",
	{"PKI administration", 20}: "ListCAs CreateCA GetCA RevokeCA RebuildCRL ListCertificates GetCertificate " +
		"GetCertificatePEM ListPKIRoles CreatePKIRole GetPKIRole UpdatePKIRole DeletePKIRole",
	{"webhook operations", 20}: "ListWebhooks CreateWebhook GetWebhook UpdateWebhook DeleteWebhook " +
		"ListWebhookDeliveries TestWebhook",
	{"subscription operations", 20}: "ListSubscriptions CreateSubscription GetSubscription UpdateSubscription " +
		"DeleteSubscription AcknowledgeEvents",
	{"audit exports", 5}:  "CreateAuditExport",
	{"identity syncs", 5}: "SyncDirectory",
})

func byOperation(operations map[category]string) map[string]category {
	index := map[string]category{}
	for c, names := range operations {
		for name := range strings.FieldsSeq(names) {
			index[name] = c
		}
	}
	return index
}

// bucket names a token bucket. Each holds a minute's calls, which is a guess.
type bucket struct {
	identityID string
	category   category
}

// throttle counts a call, or rejects it if its bucket is empty. A batch also needs a read to be left.
func (s *Server) throttle(c *call) error {
	own, limited := categories[c.Name]
	if !limited || !s.env.World.Vault.RateLimits {
		return nil
	}
	if c.Name == "GetSecrets" {
		if err := s.checkBucket(c, secretReads); err != nil {
			return err
		}
	}
	if err := s.checkBucket(c, own); err != nil {
		return err
	}
	s.charge(c, own, 1)
	return nil
}

func (s *Server) checkBucket(c *call, of category) error {
	wait := s.charge(c, of, 0) + of.cost() - time.Minute
	if wait <= 0 {
		return nil
	}
	e := fake.Errorf(http.StatusTooManyRequests, "", "The limit for %s is %d a minute", of.name, of.perMinute)
	e.RetryAfter = wait
	return e
}

// cost is the time in which one call is refilled.
func (c category) cost() time.Duration { return time.Minute / time.Duration(c.perMinute) }

// charge takes calls from a bucket, which a batch may overdraw. It returns the time until the bucket is full.
func (s *Server) charge(c *call, of category, calls int) time.Duration {
	if !s.env.World.Vault.RateLimits {
		return 0
	}
	now := s.env.Clock.Now() // Unlike c.Now, this is in order.
	key := bucket{c.Caller.IdentityID, of}
	missing := max(s.fullAt[key].Sub(now), 0) + time.Duration(calls)*of.cost()
	s.fullAt[key] = now.Add(missing)

	c.Header.Set("X-RateLimit-Limit", strconv.Itoa(of.perMinute))
	c.Header.Set("X-RateLimit-Remaining", strconv.Itoa(int(max(time.Minute-missing, 0)/of.cost())))
	c.Header.Set("X-RateLimit-Reset", strconv.FormatInt(now.Add(missing+time.Second-1).Unix(), 10))
	return missing
}
