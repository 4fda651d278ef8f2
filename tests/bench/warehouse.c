/* Records with bit-fields and unions, copied through a priority queue: a discrete-event simulation. */
#include <stdio.h>

#include "random.h"

enum { ROBOTS = 500, SHELVES = 2000, FLOOR = 300, EVENTS = 5000000 };

typedef struct {
    short x, y;
} Point;

typedef struct {
    Point position;
    unsigned charge : 10, load : 6, worn : 1, trips : 15;
    long travelled;
} Robot;

typedef struct {
    Point position;
    int stock;
    float weight;
} Shelf;

typedef struct {
    long time;
    enum { FETCH, DELIVER, RECHARGE } kind;
    int robot;
    union {
        struct {
            int shelf, quantity;
        } fetch;
        struct {
            Point dock;
            float weight;
        } deliver;
    } as;
} Event;

typedef struct {
    Event heap[ROBOTS];
    int size;
} Queue;

static Robot robots[ROBOTS];
static Shelf shelves[SHELVES];
static double shipped;

static int precedes(const Event *a, const Event *b) { return a->time != b->time ? a->time < b->time : a->robot < b->robot; }

static void push(Queue *q, Event e) {
    int i = q->size++;
    for (; i > 0 && precedes(&e, &q->heap[(i - 1) / 2]); i = (i - 1) / 2)
        q->heap[i] = q->heap[(i - 1) / 2];
    q->heap[i] = e;
}

static Event pop(Queue *q) {
    Event first = q->heap[0], last = q->heap[--q->size];
    int i = 0;
    for (int child = 1; child < q->size; i = child, child = 2 * i + 1) {
        if (child + 1 < q->size && precedes(&q->heap[child + 1], &q->heap[child]))
            child++;
        if (!precedes(&q->heap[child], &last))
            break;
        q->heap[i] = q->heap[child];
    }
    q->heap[i] = last;
    return first;
}

/* Moves a robot and returns how long that takes. */
static int drive(Robot *r, Point to) {
    int dx = to.x - r->position.x, dy = to.y - r->position.y;
    int distance = (dx < 0 ? -dx : dx) + (dy < 0 ? -dy : dy);
    r->position = to;
    r->travelled += distance;
    r->charge -= distance / 8;
    r->worn = ++r->trips % 64 > 50;
    return 1 + distance + r->load + (r->worn ? distance / 4 : 0);
}

static Event next_job(long now, int robot) {
    Robot *r = &robots[robot];
    if (r->charge < 250)
        return (Event){.time = now + drive(r, (Point){0, 0}), .kind = RECHARGE, .robot = robot};
    int shelf = random_below(SHELVES);
    return (Event){now + drive(r, shelves[shelf].position), FETCH, robot, {.fetch = {shelf, 1 + random_below(40)}}};
}

static Event handle(Event e) {
    Robot *r = &robots[e.robot];
    switch (e.kind) {
    case FETCH: {
        Shelf *s = &shelves[e.as.fetch.shelf];
        if (s->stock < e.as.fetch.quantity)
            s->stock += 200;
        s->stock -= e.as.fetch.quantity;
        r->load = e.as.fetch.quantity;
        Point dock = {FLOOR, s->position.y};
        return (Event){e.time + drive(r, dock), DELIVER, e.robot, {.deliver = {dock, s->weight * e.as.fetch.quantity}}};
    }
    case DELIVER:
        shipped += e.as.deliver.weight;
        r->load = 0;
        break;
    case RECHARGE:
        e.time += 1000 - r->charge;
        r->charge = 1000;
        break;
    }
    return next_job(e.time, e.robot);
}

int main(void) {
    static Queue queue;
    for (int i = 0; i < SHELVES; i++)
        shelves[i] = (Shelf){{i * 7 % FLOOR, i * 13 % FLOOR}, 0, 0.5f + (float)random_fraction()};
    for (int i = 0; i < ROBOTS; i++)
        push(&queue, (Event){.kind = RECHARGE, .robot = i});
    for (int i = 0; i < EVENTS; i++)
        push(&queue, handle(pop(&queue)));
    long travelled = 0;
    for (int i = 0; i < ROBOTS; i++)
        travelled += robots[i].travelled;
    printf("time %ld, distance %ld, weight %.2f\n", queue.heap[0].time, travelled, shipped);
    return 0;
}
