"""Measures and stretches shapes of three classes, mixed in one list."""


class Shape:
    def compactness(self):
        edge = self.perimeter()
        return self.area() / (edge * edge)


class Circle(Shape):
    def __init__(self, radius):
        self.radius = radius

    def area(self):
        return 3.14159 * self.radius * self.radius

    def perimeter(self):
        return 6.28318 * self.radius

    def stretch(self, amount):
        self.radius += amount


class Rectangle(Shape):
    def __init__(self, width, height):
        self.width = width
        self.height = height

    def area(self):
        return self.width * self.height

    def perimeter(self):
        return 2.0 * (self.width + self.height)

    def stretch(self, amount):
        self.width += amount


class Square(Rectangle):
    def __init__(self, side):
        super().__init__(side, side)

    def stretch(self, amount):
        super().stretch(amount)
        self.height += amount


def main(size):
    shapes, value = [], 1
    for _ in range(500):
        value = value * 171 % 30269
        side = 1.0 + value % 10
        if value % 3 == 0:
            shapes.append(Circle(side))
        elif value % 3 == 1:
            shapes.append(Rectangle(side, 2.0))
        else:
            shapes.append(Square(side))
    total = 0.0
    for _ in range(size):
        for shape in shapes:
            shape.stretch(0.01)
            total += shape.compactness()
    return total
