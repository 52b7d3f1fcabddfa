//! The macros that a generated model calls.

/// Defines the type alias and the function for one `@value(path)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __decoder {
    ($alias:ident, $function:ident, $value:ty) => {
        #[allow(unused, unused_qualifications, clippy::pedantic, clippy::restriction)]
        type $alias = $value;

        #[allow(
            unused,
            unused_qualifications,
            clippy::all,
            clippy::pedantic,
            clippy::restriction
        )]
        #[inline]
        fn $function(
            text: &str,
        ) -> ::core::result::Result<$alias, $crate::internal::model::String> {
            use $crate::internal::model::{HasMessage as _, LacksMessage as _, Reason};
            $crate::internal::model::parse_value::<$value>(text)
                .map_err(|error| (&Reason(error)).message())
        }
    };
}

/// Gives a view its `to_model`. `$take` is the method of the module's `Builder` that gives the view's value.
#[doc(hidden)]
#[macro_export]
macro_rules! __to_model {
    ($view:ident, $take:ident, $model:ty) => {
        impl super::ast::$view<'_> {
            /// Converts this part of the tree to the plain data of the module `model`.
            ///
            /// # Errors
            /// If this part has a syntax error, has a token that `@value` cannot convert, or is deeper than
            /// `model::MAX_DEPTH`.
            #[inline]
            pub fn to_model(&self) -> ::core::result::Result<$model, super::Error> {
                $crate::internal::model::to_model(
                    $crate::View::element(*self),
                    None,
                    Builder::$take,
                )
            }

            /// The same as `to_model`, for a part of the tree that is at most `max_depth` nodes deep.
            ///
            /// # Errors
            /// As for `to_model`.
            #[inline]
            pub fn to_model_within(
                &self,
                max_depth: usize,
            ) -> ::core::result::Result<$model, super::Error> {
                $crate::internal::model::to_model(
                    $crate::View::element(*self),
                    Some(max_depth),
                    Builder::$take,
                )
            }
        }
    };
}

/// Implements `Serialize` for a type of a model, in the shape that serde's derive would give it.
///
/// The types in square brackets are those of `@value`. If one of them is not `Serialize`, then the model is not either,
/// but it still compiles: any crate in a build can turn the feature on. The `for<'any>` is what lets a bound be false.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize {
    (struct $name:ident $values:tt $($field:ident = $key:literal),*) => {
        $crate::__serialize!(impl $name $values, this, serializer, {
            use $crate::internal::model::serde::ser::SerializeStruct as _;
            let mut fields = serializer.serialize_struct(::core::stringify!($name), [$($key),*].len())?;
            $(fields.serialize_field($key, &this.$field)?;)*
            fields.end()
        });
    };
    (enum $name:ident $values:tt $($variant:ident = $index:literal),*) => {
        $crate::__serialize!(impl $name $values, this, serializer, {
            let name = ::core::stringify!($name);
            match this {
                $($name::$variant(held) => {
                    serializer.serialize_newtype_variant(name, $index, ::core::stringify!($variant), held)
                })*
            }
        });
    };
    (literals $name:ident $values:tt $($variant:ident = $index:literal),*) => {
        $crate::__serialize!(impl $name [], this, serializer, {
            let (index, variant) = match this {
                $($name::$variant => ($index, ::core::stringify!($variant)),)*
            };
            serializer.serialize_unit_variant(::core::stringify!($name), index, variant)
        });
    };
    (impl $name:ident [$($value:ty),*], $this:ident, $serializer:ident, $body:block) => {
        impl $crate::internal::model::serde::Serialize for $name
        where
            $(for<'any> $value: $crate::internal::model::serde::Serialize,)*
        {
            fn serialize<__S: $crate::internal::model::serde::Serializer>(
                &self,
                $serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                let $this = self;
                $body
            }
        }
    };
}

/// Without the feature `serde`, a model is not `Serialize`.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize {
    ($($anything:tt)*) => {};
}
