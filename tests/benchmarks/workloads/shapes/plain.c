#include <stdio.h>
#include <stdlib.h>

typedef struct Shape Shape;

typedef struct {
    double (*area)(const Shape *);
    double (*perimeter)(const Shape *);
    void (*stretch)(Shape *, double);
} Methods;

struct Shape {
    const Methods *methods;
    union {
        double radius;
        struct { double width, height; };
    };
};

static double compactness(const Shape *shape) {
    double edge = shape->methods->perimeter(shape);
    return shape->methods->area(shape) / (edge * edge);
}

static double circle_area(const Shape *s) { return 3.14159 * s->radius * s->radius; }
static double circle_perimeter(const Shape *s) { return 6.28318 * s->radius; }
static void circle_stretch(Shape *s, double amount) { s->radius += amount; }
static const Methods CIRCLE = {circle_area, circle_perimeter, circle_stretch};

static double rectangle_area(const Shape *s) { return s->width * s->height; }
static double rectangle_perimeter(const Shape *s) { return 2.0 * (s->width + s->height); }
static void rectangle_stretch(Shape *s, double amount) { s->width += amount; }
static const Methods RECTANGLE = {rectangle_area, rectangle_perimeter, rectangle_stretch};

static void square_stretch(Shape *s, double amount) {
    rectangle_stretch(s, amount);
    s->height += amount;
}
static const Methods SQUARE = {rectangle_area, rectangle_perimeter, square_stretch};

int main(void) {
    int size, value = 1;
    Shape *shapes[500];
    if (scanf("%d", &size) != 1) return 1;
    for (int i = 0; i < 500; i++) {
        value = value * 171 % 30269;
        double side = 1.0 + value % 10;
        shapes[i] = malloc(sizeof(Shape));
        if (value % 3 == 0) *shapes[i] = (Shape){&CIRCLE, .radius = side};
        else if (value % 3 == 1) *shapes[i] = (Shape){&RECTANGLE, .width = side, .height = 2.0};
        else *shapes[i] = (Shape){&SQUARE, .width = side, .height = side};
    }
    double total = 0.0;
    for (int step = 0; step < size; step++) {
        for (int i = 0; i < 500; i++) {
            shapes[i]->methods->stretch(shapes[i], 0.01);
            total += compactness(shapes[i]);
        }
    }
    printf("%.17g\n", total);
}
