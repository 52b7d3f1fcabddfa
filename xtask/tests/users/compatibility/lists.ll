list<Item, Separator> = Item (Separator Item)*;
