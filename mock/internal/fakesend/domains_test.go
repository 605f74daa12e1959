package fakesend_test

import (
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaisend"
)

func TestOnlyTheOperatorSharesADomain(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	root := p.Send("usr_root")
	alice := p.Send("usr_alice")
	request := scaisend.CreateDomainRequest{Domain: "platform.example", IsShared: true}
	expect.Call(alice.CreateDomain(ctx, request)).Refused(t, 403, "")
	own := expect.Call(alice.ListDomains(ctx)).OK(t)[0].ID
	expect.Call(alice.UpdateDomain(ctx, own, scaisend.UpdateDomainRequest{IsShared: new(true)})).Refused(t, 403, "")

	shared := expect.Call(root.CreateDomain(ctx, request)).OK(t).ID
	in := mailTo(ann)
	in.From.Email = "noreply@platform.example"
	expect.Call(alice.SendMail(ctx, in)).Refused(t, 403, "")
	p.PublishDNS(shared)
	expect.Call(root.VerifyDomain(ctx, shared)).OK(t)
	send(t, alice, in)

	for _, change := range []scaisend.UpdateDomainRequest{
		{IsActive: new(false)},
		{IsActive: new(true), IsShared: new(false)},
	} {
		expect.Call(root.UpdateDomain(ctx, shared, change)).OK(t)
		expect.Call(alice.SendMail(ctx, in)).Refused(t, 403, "")
	}
}
