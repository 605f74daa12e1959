package fake

// unmodelledRoute is a published route that has no handler.
type unmodelledRoute struct {
	route string // Such as "GET /v1/rooms/{room_id}".
	open  bool
}
