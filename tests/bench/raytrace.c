/* Floating point in small structs passed by value: spheres with shadows and reflections. */
#include <math.h>
#include <stdio.h>

#include "random.h"

enum { WIDTH = 1000, HEIGHT = 750, SPHERES = 40, MAX_DEPTH = 4 };

typedef struct {
    double x, y, z;
} Vector;

typedef struct {
    Vector origin, direction;
} Ray;

typedef struct {
    Vector centre, colour;
    double radius, shine;
} Sphere;

static Sphere scene[SPHERES];

static Vector add(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y, a.z + b.z}; }
static Vector subtract(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y, a.z - b.z}; }
static Vector scale(Vector a, double k) { return (Vector){a.x * k, a.y * k, a.z * k}; }
static double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static Vector normalise(Vector a) { return scale(a, 1 / sqrt(dot(a, a))); }

static const Sphere *nearest(Ray ray, double *distance) {
    const Sphere *hit = NULL;
    *distance = 1e30;
    for (const Sphere *s = scene; s < scene + SPHERES; s++) {
        Vector offset = subtract(s->centre, ray.origin);
        double along = dot(offset, ray.direction);
        double discriminant = along * along - dot(offset, offset) + s->radius * s->radius;
        if (discriminant < 0)
            continue;
        double t = along - sqrt(discriminant);
        if (t > 1e-6 && t < *distance) {
            *distance = t;
            hit = s;
        }
    }
    return hit;
}

static Vector trace(Ray ray, int depth) {
    double distance;
    const Sphere *s = nearest(ray, &distance);
    if (!s)
        return scale((Vector){0.5, 0.7, 1.0}, 0.5 + 0.5 * ray.direction.y);
    Vector point = add(ray.origin, scale(ray.direction, distance));
    Vector normal = normalise(subtract(point, s->centre));
    Vector to_light = normalise(subtract((Vector){-10, 20, -5}, point));
    double light = dot(normal, to_light);
    if (light < 0 || nearest((Ray){point, to_light}, &distance))
        light = 0;
    Vector colour = scale(s->colour, 0.1 + 0.9 * light);
    if (depth == MAX_DEPTH)
        return colour;
    Ray mirrored = {point, subtract(ray.direction, scale(normal, 2 * dot(normal, ray.direction)))};
    return add(scale(colour, 1 - s->shine), scale(trace(mirrored, depth + 1), s->shine));
}

static Vector random_vector(void) {
    Vector v;
    v.x = random_fraction();
    v.y = random_fraction();
    v.z = random_fraction();
    return v;
}

int main(void) {
    scene[0] = (Sphere){{0, -1005, 0}, {0.8, 0.8, 0.8}, 1000, 0.2};
    for (int i = 1; i < SPHERES; i++) {
        scene[i].centre = add(scale(random_vector(), 12), (Vector){-6, -5, 8});
        scene[i].colour = random_vector();
        scene[i].radius = 0.4 + random_fraction();
        scene[i].shine = 0.7 * random_fraction();
    }
    Vector total = {0, 0, 0};
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            Vector through = {x - WIDTH / 2, HEIGHT / 2 - y, WIDTH};
            total = add(total, trace((Ray){{0, 0, 0}, normalise(through)}, 0));
        }
    total = scale(total, 1.0 / (WIDTH * HEIGHT));
    printf("mean colour %.9f %.9f %.9f\n", total.x, total.y, total.z);
    return 0;
}
