omnipitch_room(core)
