-- Sorts a list through a search tree, in the Reduceron's dialect of F-lite.
{

insert x Leaf = Node Leaf x Leaf;
insert x (Node left y right) =
  if (==) x y then Node left y right
  else if (<=) x y then Node (insert x left) y right
  else Node left y (insert x right);

inOrder Leaf rest = rest;
inOrder (Node left x right) rest = inOrder left (Cons x (inOrder right rest));

main = inOrder (foldr insert Leaf [5, 3, 8, 1, 3, 2]) Nil;

}
