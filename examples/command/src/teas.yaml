sencha: 2
oolong: 4
