package mirror

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

// OAuth returns the grants of the platform's application, for a service to use.
func OAuth(env *fake.Env, owner, redirectURL string) (*scaikey.Client, *scaikey.OAuth, error) {
	client, err := scaikey.New(env.URLs[fake.Key], env.Options(owner)...)
	if err != nil {
		return nil, nil, err
	}
	oauth, err := scaikey.NewOAuth(client, scaikey.OAuthConfig{
		ClientID:     env.App.ClientID,
		ClientSecret: env.App.Secret,
		RedirectURL:  redirectURL,
	})
	return client, oauth, err
}

// Sync replaces the copy with what ScaiKey holds now, and returns the old one to
// compare with. The caller holds lock, which is released during the reading. A
// failure changes nothing.
func (m *Mirror) Sync(ctx context.Context, lock sync.Locker) (old Copy, err error) {
	next := CopyOf(world.World{})
	next.Partners = maps.Clone(m.Partners)
	next.Tenants = maps.Clone(m.Tenants)
	m.syncing++
	defer m.endSync()
	before := len(m.recent)
	if err := m.readUnlocked(ctx, lock, &next); err != nil {
		return Copy{}, err
	}
	for _, change := range m.recent[before:] {
		change(&next)
	}
	old = m.Copy
	m.Copy = next
	return old, nil
}

func (m *Mirror) endSync() {
	m.syncing--
	if m.syncing == 0 {
		m.recent = nil
	}
}

func (m *Mirror) readUnlocked(ctx context.Context, lock sync.Locker, into *Copy) error {
	lock.Unlock()
	defer lock.Lock()
	// A fresh token each time, so that a change to the application's scopes shows.
	client, oauth, err := OAuth(m.env, m.owner, "")
	if err != nil {
		return err
	}
	client = client.With(scai.WithCredential(oauth.ServiceCredential()))
	// Without the admin scopes, the tenants that are already known have to do.
	err = readTenants(ctx, client, into)
	if err != nil && !errors.Is(err, scai.ErrForbidden) {
		return err
	}
	for _, tenant := range slices.Sorted(maps.Keys(into.Tenants)) {
		directory, err := client.ReadDirectory(ctx, tenant, "me")
		if err != nil {
			return err
		}
		into.Method = directory.Method
		maps.Copy(into.Users, directory.Users)
		maps.Copy(into.Groups, directory.Groups)
		for groupID, members := range directory.Members {
			into.JoinAll(groupID, members)
		}
	}
	return nil
}

func readTenants(ctx context.Context, client *scaikey.Client, into *Copy) error {
	found := CopyOf(world.World{})
	for partner, err := range client.AllPartners(ctx, nil) {
		if err != nil {
			return err
		}
		found.Partners[partner.ID] = partner
	}
	for tenant, err := range client.AllTenants(ctx, nil) {
		if err != nil {
			return err
		}
		found.Tenants[tenant.ID] = tenant
	}
	into.Partners = found.Partners
	into.Tenants = found.Tenants
	return nil
}
