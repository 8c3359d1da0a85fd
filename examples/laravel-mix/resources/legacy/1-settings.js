window.shopName = 'Green Leaf';
