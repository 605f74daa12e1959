package scaivault_test

import (
	"context"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaivault"
)

// onFakes runs an example as Acme's admin.
func onFakes(example func(ctx context.Context, p *mock.Platform, vault *scaivault.Client) error) {
	p, err := mock.New(mock.InMemory())
	if err != nil {
		panic(err)
	}
	defer p.Close()
	if err := example(context.Background(), p, p.Vault("usr_alice")); err != nil {
		panic(err)
	}
}

type Login struct {
	User     string      `json:"user"`
	Password scai.Secret `json:"password"`
}

func watchLogin(ctx context.Context, vault *scaivault.Client, reconnect func(Login)) (*scaivault.Watch[Login], error) {
	return scaivault.WatchSecret(ctx, vault, "apps/billing/db", scaivault.WatchConfig[Login]{
		OnChange: reconnect,
		OnError:  func(err error) { slog.Warn("the database login may be stale", "error", err) },
	})
}

func storeLogin(ctx context.Context, vault *scaivault.Client) error {
	policy, err := vault.CreateRotationPolicy(ctx, scaivault.CreateRotationPolicyRequest{
		Name:         "databases",
		Interval:     "30d",
		AutoGenerate: true,
	})
	if err != nil {
		return err
	}
	data, err := scaivault.NewData(Login{User: "billing", Password: scai.NewSecret(rand.Text())})
	if err != nil {
		return err
	}
	_, err = vault.PutSecret(ctx, "apps/billing/db", scaivault.PutSecretRequest{
		Data:    data,
		Options: scaivault.PutSecretOptions{RotationPolicyID: policy.ID},
	})
	return err
}

func subscribe(ctx context.Context, vault *scaivault.Client) (*scaivault.Subscription, error) {
	return vault.CreateSubscription(ctx, scaivault.CreateSubscriptionRequest{
		Name:     "billing",
		Paths:    []string{"apps/billing/**"},
		Events:   []scaivault.EventType{scaivault.EventTypeSecretUpdated, scaivault.EventTypeSecretDeleted},
		Delivery: scaivault.SubscriptionDelivery{Type: scaivault.DeliveryTypePolling},
	})
}

func follow(ctx context.Context, vault *scaivault.Client, subscriptionID string, db *scaivault.Watch[Login]) error {
	config := scaivault.EventsConfig{OnError: func(err error) { slog.Warn("events may be late", "error", err) }}
	for event, err := range vault.EventsWith(ctx, subscriptionID, config) {
		if err != nil {
			return err
		}
		_ = db.HandleEvent(ctx, event) // The watch reports a failed read, and repeats it.
	}
	return nil
}

func ExampleWatchSecret() {
	onFakes(func(ctx context.Context, p *mock.Platform, vault *scaivault.Client) error {
		if err := storeLogin(ctx, vault); err != nil {
			return err
		}
		subscription, err := subscribe(ctx, vault)
		if err != nil {
			return err
		}
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		db, err := watchLogin(ctx, vault, func(login Login) {
			fmt.Println("reconnecting with", login)
			stop()
		})
		if err != nil {
			return err
		}
		defer db.Close()

		p.Advance(30 * 24 * time.Hour)
		fmt.Println(follow(ctx, vault, subscription.ID, db))
		return nil
	})
	// Output:
	// reconnecting with {billing [redacted]}
	// context canceled
}

func setUpPKI(ctx context.Context, vault *scaivault.Client) error {
	ca, err := vault.CreateCA(ctx, scaivault.CreateCARequest{
		Name:       "mesh",
		CommonName: "Acme Mesh",
		CAType:     scaivault.CATypeRoot,
		KeyType:    scaivault.KeyTypeEC,
	})
	if err != nil {
		return err
	}
	_, err = vault.CreatePKIRole(ctx, scaivault.CreatePKIRoleRequest{
		Name:            "web",
		CAID:            ca.ID,
		AllowedDomains:  []string{"mesh.example"},
		AllowSubdomains: true,
	})
	return err
}

func mutualTLS(ctx context.Context, vault *scaivault.Client, caID string) (_ *tls.Config, stop func(), _ error) {
	caPEM, err := vault.GetCACertificate(ctx, caID)
	if err != nil {
		return nil, nil, err
	}
	trusted := x509.NewCertPool()
	trusted.AppendCertsFromPEM([]byte(caPEM))

	request := scaivault.IssueCertificateRequest{CommonName: "api.mesh.example", TTL: "24h"}
	own, err := scaivault.WatchCertificate(ctx, vault, "web", request, scaivault.WatchConfig[*tls.Certificate]{})
	if err != nil {
		return nil, nil, err
	}
	return &tls.Config{
		GetCertificate:       own.GetCertificate,
		GetClientCertificate: own.GetClientCertificate,
		RootCAs:              trusted,
		ClientCAs:            trusted,
		ClientAuth:           tls.RequireAndVerifyClientCert,
	}, own.Close, nil
}

func ExampleWatchCertificate() {
	onFakes(func(ctx context.Context, _ *mock.Platform, vault *scaivault.Client) error {
		if err := setUpPKI(ctx, vault); err != nil {
			return err
		}
		authorities, err := vault.ListCAs(ctx)
		if err != nil {
			return err
		}
		config, stop, err := mutualTLS(ctx, vault, authorities[0].ID)
		if err != nil {
			return err
		}
		defer stop()

		serverEnd, clientEnd := net.Pipe()
		defer func() { _ = serverEnd.Close() }()
		dialling := config.Clone()
		dialling.ServerName = "api.mesh.example"
		go func() { _, _ = io.Copy(io.Discard, tls.Client(clientEnd, dialling)) }()
		server := tls.Server(serverEnd, config)
		if err := server.HandshakeContext(ctx); err != nil {
			return err
		}
		fmt.Println(server.ConnectionState().PeerCertificates[0].Subject)
		return nil
	})
	// Output: CN=api.mesh.example
}

func vaultReceiver(secret scai.Secret) (http.Handler, error) {
	verifier, err := scaivault.NewWebhookVerifier(scaivault.WebhookConfig{
		Secrets: []scai.Secret{secret},
		Logger:  slog.Default(),
	})
	if err != nil {
		return nil, err
	}
	return verifier.Handler(func(_ context.Context, event *scaivault.Event) error {
		if created, ok := event.SecretCreated(); ok {
			fmt.Println(created.CreatedBy, "created", event.Path)
		}
		return nil
	}), nil
}

func registerReceiver(ctx context.Context, vault *scaivault.Client, url string, secret scai.Secret) error {
	_, err := vault.CreateWebhook(ctx, scaivault.CreateWebhookRequest{
		Name:   "new secrets",
		URL:    url,
		Secret: secret,
		Events: []scaivault.EventType{scaivault.EventTypeSecretCreated},
	})
	return err
}

func ExampleWebhookVerifier() {
	onFakes(func(ctx context.Context, p *mock.Platform, vault *scaivault.Client) error {
		secret := scai.NewSecret(rand.Text() + rand.Text())
		receiver, err := vaultReceiver(secret)
		if err != nil {
			return err
		}
		if err := registerReceiver(ctx, vault, p.Serve(receiver), secret); err != nil {
			return err
		}
		return storeLogin(ctx, vault)
	})
	// Output: user:alice@acme.example created apps/billing/db
}
