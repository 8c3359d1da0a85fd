title: Tea shop
country: no
