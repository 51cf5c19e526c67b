#version 450

// Each slot of an emitter's ring either gets a new particle or moves its own.

#include "shared.h"

layout(local_size_x = SCO_PARTICLE_GROUP) in;

layout(binding = 0) uniform step_block
{
    sco_particle_step emitter;
};

layout(binding = 1) buffer particle_block
{
    sco_particle_data particles[];
};

// One round of the PCG generator.
uint scramble(uint value)
{
    value = value * 747796405u + 2891336453u;
    value = ((value >> ((value >> 28) + 4u)) ^ value) * 277803737u;
    return (value >> 22) ^ value;
}

float next_random(inout uint state)
{
    state = scramble(state);
    return float(state >> 8) / 16777216.0;
}

// Evenly over a cap of the unit sphere around +Z.
vec3 random_direction(inout uint state, float cap_height)
{
    float drop = cap_height * next_random(state);
    float angle = 6.2831853 * next_random(state);
    return vec3(vec2(cos(angle), sin(angle)) * sqrt(max(drop * (2.0 - drop), 0.0)), 1.0 - drop);
}

vec3 turn(vec4 axes[3], vec3 vector)
{
    return mat3(axes[0].xyz, axes[1].xyz, axes[2].xyz) * vector;
}

// It depends on its number and not on the step that makes it. `earlier` is 1 at the step's start.
sco_particle_data give_birth(uint number, float earlier)
{
    uint state = scramble(number) ^ scramble(scramble(emitter.seed));
    vec3 place = random_direction(state, 2.0);
    place *= emitter.radius * pow(1.0 - next_random(state), 1.0 / 3.0);
    vec3 aim = random_direction(state, emitter.cap_height);
    aim = mix(turn(emitter.axes, aim), turn(emitter.old_axes, aim), earlier);
    float speed = emitter.speed * (1.0 + emitter.speed_spread * (2.0 * next_random(state) - 1.0));
    return sco_particle_data(vec4(place + emitter.old_origin.xyz * earlier, emitter.is_paused),
                             vec4(aim * inversesqrt(max(dot(aim, aim), 1e-12)) * speed, 0.0));
}

void main()
{
    uint slot = gl_GlobalInvocationID.x;
    if (slot >= emitter.count)
        return;
    uint younger = (emitter.newest_slot + emitter.slots - slot) % emitter.slots;
    float age = emitter.newest_age + younger * emitter.interval;
    float seconds = emitter.seconds;
    sco_particle_data particle;
    if (younger < emitter.births) {
        particle = give_birth(emitter.newest_number - younger, min(age / max(seconds, 1e-30), 1.0));
        seconds = age;
    } else {
        particle = particles[slot];
        particle.place.xyz += emitter.old_origin.xyz;
    }
    // The age comes from the clock, as a sum of short steps would drift.
    if (particle.place.w < 1.0) {
        vec3 gain = emitter.gravity.xyz * seconds;
        particle.place = vec4(particle.place.xyz + (particle.velocity.xyz + gain / 2.0) * seconds,
                              age / emitter.life);
        particle.velocity.xyz += gain;
    }
    particles[slot] = particle;
}
