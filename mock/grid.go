package mock

import "github.com/scai-go/scai/scaigrid"

// Grid returns a ScaiGrid client that acts as a user.
func (p *Platform) Grid(userID string) *scaigrid.Client { return client(p, Grid, userID, scaigrid.New) }
