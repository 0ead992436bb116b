"""A synthetic spreadsheet of dishes, whose similarities anyone can judge. Nobody has cooked them."""

import random

import pandas as pd

# For each cuisine: its forms of dish, what they are made of, and what they are flavoured with.
_KITCHENS = {
    "Italian": (
        "risotto, gnocchi, lasagne, bruschetta",
        "mushroom, aubergine, prawn, pumpkin, veal",
        "basil, parmesan, tomato, sage, olive oil, garlic, lemon",
    ),
    "Greek": (
        "pie, skewers, salad, bake",
        "lamb, aubergine, octopus, spinach, chickpea",
        "feta, oregano, dill, lemon, olive oil, yoghurt, honey",
    ),
    "Moroccan": (
        "tagine, couscous, pastilla, soup",
        "lamb, chicken, chickpea, carrot, sardine",
        "apricot, saffron, harissa, almond, cumin, cinnamon, honey",
    ),
    "Indian": (
        "curry, biryani, samosas, dosa",
        "paneer, lentil, potato, chicken, spinach",
        "cardamom, turmeric, tamarind, cumin, ginger, yoghurt, chilli",
    ),
    "Thai": (
        "curry, noodles, salad, stir-fry",
        "prawn, duck, tofu, papaya, chicken",
        "lemongrass, coconut, peanut, lime, chilli, basil, tamarind",
    ),
    "Japanese": (
        "ramen, tempura, dumplings, rice bowl",
        "salmon, tofu, pork, mushroom, tuna",
        "miso, sesame, wasabi, soy, ginger, seaweed, yuzu",
    ),
    "Mexican": (
        "tacos, enchiladas, tamales, soup",
        "pork, black bean, sweetcorn, beef, pumpkin",
        "chipotle, avocado, coriander, lime, tomato, cocoa, chilli",
    ),
    "French": (
        "gratin, tart, stew, soufflé",
        "leek, duck, beef, mussel, potato",
        "tarragon, mustard, thyme, butter, red wine, gruyère, garlic",
    ),
}
_PANTRY = ("onion", "egg", "pepper", "celery", "cabbage", "pea", "courgette", "radish", "walnut", "parsley")
_EACH = 75


def table(seed: int = 0) -> pd.DataFrame:
    """A row for each of 600 dishes, as a person might keep them in a spreadsheet.

    >>> table().columns.tolist()
    ['Dish', 'Cuisine', 'Style', 'Ingredients', 'Minutes']
    """
    # Python promises the same stream in every version only for `random()`.
    draw, dip = random.Random(seed).random, random.Random(seed + 1).random
    rows = []
    for cuisine, lists in _KITCHENS.items():
        styles, mains, flavours = (words.split(", ") for words in lists)
        menu = [(flavour, main, style) for flavour in flavours for main in mains for style in styles]
        for flavour, main, style in sorted(menu, key=lambda _: draw())[:_EACH]:
            others = sorted((other for other in flavours if other != flavour), key=lambda _: draw())[:2]
            others += sorted(_PANTRY, key=lambda _: dip())[: 1 + int(2 * dip())]
            name = f"{flavour} {main} {style}".capitalize()
            rows.append((name, cuisine, style, "; ".join([main, flavour, *others]), 5 * int(3 + 20 * draw())))
    dishes = pd.DataFrame(rows, columns=["Dish", "Cuisine", "Style", "Ingredients", "Minutes"])
    return dishes.drop_duplicates("Dish").sort_values("Dish", ignore_index=True)
