omnipitch_require(box2d libbox2d-dev 2.4)

omnipitch_room(physics)
target_link_libraries(omnipitch_physics PUBLIC omnipitch::core PRIVATE box2d::box2d)
omnipitch_vectorise(omni_batch.cpp)
